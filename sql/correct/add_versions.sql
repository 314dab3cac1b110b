-- The trees that some sentences now have.
insert into phrasal_store.versions by name
select
    corpus, sentence, coalesce(latest + 1, 0) as version, tokens, tree, written_tree, non_tokens, status, confidence,
    coalesce(document, file) as document, char_start, conllu
from phrasal_store.sentences
left join (
    select sentence, max(version) as latest from phrasal_store.versions where corpus = $corpus group by sentence
) using (sentence)
where corpus = $corpus and sentence in (select sentence from chosen) and (latest is null or not $only_first)
