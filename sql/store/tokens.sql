select sentence, tokens
from phrasal_store.sentences
where corpus = $corpus and sentence >= $first_sentence and sentence < $end_sentence and len(tokens) <= $max_length
order by sentence
