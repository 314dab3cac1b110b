-- The sentences that were not measured belong to the group of their text.
with placed as (
    select corpus, document, min("group") as "group"
    from members
    join units using (corpus, name)
    join main.sentences using (corpus, sentence)
    group by all
),
of_sentences as (
    select
        "group", count(*) filter ({left_out} = 'heading') as headings, count(*) filter ({left_out} = 'fallback') as fallbacks,
        count(*) filter (status = 'corrected') as corrected, avg(confidence) filter ({left_out} is null) as confidence
    from main.sentences
    join placed using (corpus, document)
    group by all
),
of_asides as (
    select "group", list({{kind: kind, count: count, example: example}} order by kind) as asides
    from (
        select "group", kind, count(*) as count, first(text order by corpus, position) as example
        from phrasal_store.asides
        join placed using (corpus, document)
        group by all
    )
    group by all
)
select *
from (
    select
        "group", count(*) as units, sum(texts)::bigint as texts, sum(sentences)::bigint as sentences, sum(words)::bigint as words,
        min(words) as shortest, median(words) as median, max(words) as longest
    from units
    group by all
)
join of_sentences using ("group")
left join of_asides using ("group")
order by "group"
