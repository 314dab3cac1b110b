update phrasal_store.coded_features as own
set node = symbols.node
from symbols
where own.corpus = $corpus and own.symbol = symbols.symbol
