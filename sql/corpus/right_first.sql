-- Whether a corpus's phrases give up their right children first: an intermediate node then keeps all the left ones.
select count(*) > 0
from phrasal_store.own_features
where corpus = $corpus and kind = 'intermediate' and outside_position = 'first' and leftmost <> heir
