select lhs, rhs1, rhs2, word, count
from phrasal_store.productions
where corpus = $corpus
