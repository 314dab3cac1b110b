select document, count(*) from phrasal_store.unfinished_sentences where corpus = $corpus group by document
