select category as measure, corpus, sentence, c.span_start, c.span_end
from main.node_categories as c
join phrasal_store.plain_nodes using (corpus, sentence, node)
where grammar = {grammar} and corpus = {corpus} and parent_node is not null
