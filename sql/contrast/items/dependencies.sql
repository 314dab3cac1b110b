select relation as measure, corpus, sentence, position as span_start, position + 1 as span_end
from phrasal_store.{arcs}
where corpus = {corpus}
