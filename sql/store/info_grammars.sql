select grammar, method, corpus, categories, rules, options
from main.grammars
where forest is null
