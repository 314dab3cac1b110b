delete from phrasal_store.scores
where grammar = $grammar and corpus = $corpus and task = $task and options = $options
