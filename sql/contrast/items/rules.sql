select label || ' → ' || array_to_string(children, ' ') as measure, corpus, sentence, span_start, span_end
from main.phrases
where corpus = {corpus} and label = coalesce({per}, label)
