select step, feature, left_values from phrasal_store.splits where grammar = $grammar
