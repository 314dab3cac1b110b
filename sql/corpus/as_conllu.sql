select conllu, tree, coalesce(document, file)
from phrasal_store.sentences
where corpus = $corpus and sentence > $after and sentence <= $last
order by sentence
