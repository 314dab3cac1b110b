select corpus, parsed_with is not null, punctuation, verbs, head_rules, has_dependencies
from phrasal_store.corpora
order by corpus
