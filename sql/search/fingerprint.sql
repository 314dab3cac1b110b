select max(sentence), sum(hash(sentence, tree, non_tokens))::varchar, coalesce(sum(len(non_tokens)), 0) > 0 from trees
