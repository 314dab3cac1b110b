select sentence, tree_end as characters from coded where parent is null
