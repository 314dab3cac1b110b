-- Before format 4, a row had the digest of its whole table, and before format 3 nothing had one.
-- The sentences' own text then stands in, without its spaces.
with older as (
    select document from phrasal_store.all_documents
    where corpus = $corpus and path is null and ("row" is not null or digest is null)
),
texts as (
    select
        coalesce(document, file) as document,
        regexp_replace(string_agg(original_text, '' order by sentence), '\s', '', 'g') as text
    from phrasal_store.sentences
    where corpus = $corpus and coalesce(document, file) in (select document from older)
    group by all
)
select
    document, file, "row", names, "values",
    if(document in (select document from older), sha256(coalesce(text, if("row" is null, null, ''))), digest), path
from phrasal_store.all_documents
left join texts using (document)
where corpus = $corpus
order by position
