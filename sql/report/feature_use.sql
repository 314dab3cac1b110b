-- Not from the view, which also computes gains.
select label, feature, count(*) as splits from phrasal_store.splits where grammar = $grammar group by label, feature
