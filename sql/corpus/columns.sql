-- Format 3 did not say where a column came from, but kept only those of corpora of files.
select name, type, coalesce(of_rows, exists (from phrasal_store.documents where corpus = $corpus and "row" is not null))
from phrasal_store.metadata_columns
where corpus = $corpus
order by position
