update phrasal_store.splits as s
set whole_gain = g.gain
from phrasal_store.gains as g
where g.grammar = $grammar and s.grammar = g.grammar and s.step = g.step
