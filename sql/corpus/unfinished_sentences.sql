-- The columns are those that phrasal/corpus/rows.py reads.
select
    number, file, document, line, words, tree, written_tree, non_tokens, status, confidence, char_start, char_end,
    original_text, part, speaker, conllu
from phrasal_store.unfinished_sentences
join unnest(string_split($keys, ' ')) with ordinality as wanted(document, place) using (document)
where corpus = $corpus
order by place, number
