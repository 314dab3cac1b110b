select sentence, tree_end as characters from written where parent is null
