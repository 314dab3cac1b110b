-- A digest is the same however a text was cut up. The tokens stand in for it in a treebank and in an older file.
with texts as (
    select corpus, coalesce(document, file) as document, sum(hash(tokens))::varchar as tokens
    from phrasal_store.sentences
    where list_contains($corpora, corpus)
    group by all
)
select count(*) > 0
from (
    select mark
    from (select corpus, unnest([digest, tokens]) as mark from texts left join phrasal_store.documents using (corpus, document))
    where mark is not null
    group by mark
    having min(corpus) <> max(corpus)
)
