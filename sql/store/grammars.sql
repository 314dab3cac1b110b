select grammar, method, corpus, options, word_model, smoothing, start, forest
from phrasal_store.grammars
order by position
