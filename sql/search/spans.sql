select m.sentence, n.span_start, n.span_end
from matches as m
join {nodes} as n on n.sentence = m.sentence and n.node = m.match_node
