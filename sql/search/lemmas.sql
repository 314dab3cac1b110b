select (sentence::bigint << 32) + position as token, replace(lower(lemma), ' ', chr(160)) as lemma, lemma as as_written
from phrasal_store.lemmas
where corpus = {corpus} and lemma is not null
