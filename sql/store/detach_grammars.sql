-- A grammar outlives its corpus, but its partition is of that corpus's symbols.
delete from phrasal_store.partitions
where grammar in (select grammar from phrasal_store.grammars where corpus = $corpus)
