select
    grammar, method, corpus, options, word_model, smoothing, start, forest,
    row(punctuation, verbs, head_rules, has_dependencies)
from phrasal_store.grammars
order by position
