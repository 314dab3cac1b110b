-- What some documents said, as far as their sentences show it.
select coalesce(document, file), string_agg(coalesce(original_text, array_to_string(tokens, ' ')), ' ' order by sentence)
from phrasal_store.sentences
where corpus = $corpus and coalesce(document, file) in (select unnest($documents))
group by all
