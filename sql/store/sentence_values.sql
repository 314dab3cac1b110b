select s.corpus, s.sentence, {value} as value
from phrasal_store.sentences as s
join (
    select corpus, document, {of_document} as of_document from phrasal_store.all_documents
) as d on d.corpus = s.corpus and d.document = coalesce(s.document, s.file)
