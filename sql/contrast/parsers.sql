-- Before format 4, no sentence had a part.
select corpus, parsed_with, bool_or(part is not null) as is_recent
from phrasal_store.corpora
join phrasal_store.sentences using (corpus)
where list_contains($corpora, corpus)
group by all
order by corpus
