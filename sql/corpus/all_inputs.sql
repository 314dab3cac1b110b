select path, checksum from phrasal_store.inputs
union
select coalesce(path, file), null from phrasal_store.all_documents
where path is null or (corpus, path) not in (select (corpus, path) from phrasal_store.inputs)
