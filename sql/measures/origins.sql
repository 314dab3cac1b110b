select s.corpus, s.sentence, {values}
from phrasal_store.sentences as s
join phrasal_store.all_documents as d on d.corpus = s.corpus and d.document = coalesce(s.document, s.file)
