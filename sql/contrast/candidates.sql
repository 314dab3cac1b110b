-- The units, which are texts or writers, before any is left out. Rates go by `base`: words, or nodes of one label.
select
    corpus, name, count(distinct document) as texts, count(*) as sentences, coalesce(sum(words), 0)::bigint as words,
    min(value) as value, max(value) as last_value, count(distinct value) as "values", bool_or(value is null) as has_gaps, count(distinct speaker) as speakers,
    coalesce(sum(case when {per} is null then words else nodes end), 0)::bigint as base,
    list_avg(list_distinct(list({number}))) as number
from members
join (select corpus, sentence, speaker, coalesce(document, file) as document from phrasal_store.sentences) using (corpus, sentence)
left join (
    select corpus, sentence, count(*) as words from phrasal_store.counted_words
    where list_contains({corpora}, corpus) and is_word
    group by corpus, sentence
) using (corpus, sentence)
left join (
    select corpus, sentence, count(*) as nodes from phrasal_store.plain_nodes
    where list_contains({corpora}, corpus) and label = {per}
    group by corpus, sentence
) using (corpus, sentence)
group by corpus, name
