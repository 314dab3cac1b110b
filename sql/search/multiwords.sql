-- Each token that stands for several words, as the French du does. Its row has a range in place of a number.
select distinct unnest(regexp_extract_all(conllu, '(?m)^[0-9]+-[0-9]+\t([^\t]+)', 1)) as token
from phrasal_store.sentences
where corpus = {corpus}
