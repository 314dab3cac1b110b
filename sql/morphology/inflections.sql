select form as word, tag, lemma, own_tag, features, count(*)::double as count
from phrasal_store.conllu_rows
where list_contains($corpora, corpus)
group by all
order by all
