select sentence, node, label, span_start, span_end, tree_start, tree_end
from written
join (select distinct sentence, unnest([{shown}]) as node from matches) using (sentence, node)
