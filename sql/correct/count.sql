select count(distinct sentence) + count(distinct correction) + count(*) filter (coalesce(sentence, correction) is null)
from phrasal_store.versions
where corpus = $corpus
