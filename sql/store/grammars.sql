select grammar, method, corpus, options, word_model, smoothing, start, forest, row(punctuation, verbs, head_rules)
from phrasal_store.grammars
order by position
