select label as measure, corpus, sentence, span_start, span_end
from phrasal_store.plain_nodes
where corpus = {corpus} and word is null and parent_node is not null
