-- The texts that are empty, or have only headings and fallbacks.
select document
from phrasal_store.all_documents
anti join (
    select corpus, coalesce(document, file) as document from members join phrasal_store.sentences using (corpus, sentence)
) using (corpus, document)
where list_contains({corpora}, corpus)
order by corpus, document
