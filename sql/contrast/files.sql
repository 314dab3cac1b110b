select distinct file from phrasal_store.sentences where corpus in (select corpus from units)
