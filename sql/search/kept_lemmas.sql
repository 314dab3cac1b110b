select (sentence::bigint << 32) + span_start as token, lemma, as_written
from coded
join {lemmas} as l on l.code = coded.lemma_code
