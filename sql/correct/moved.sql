-- The new numbers of the sentences that follow a split or a join.
select sentence as was, (sentence + gained)::integer as becomes
from (select sentence from phrasal_store.sentences where corpus = $corpus union from gone) as s
asof join (select last, sum(gained) over (order by last) as gained from shifts) as shifts on sentence > last
where gained <> 0
