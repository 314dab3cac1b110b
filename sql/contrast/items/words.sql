select replace(lower(word), '’', '''') as measure, corpus, sentence, position as span_start, position + 1 as span_end
from phrasal_store.tagged
where corpus = {corpus} and regexp_matches(word, '[\pL\pN]') and word not like '-__B-'
