-- The columns are those that phrasal/corpus/rows.py reads.
select
    sentence, file, document, line, tokens, tree, written_tree, non_tokens, status, confidence, char_start, char_end,
    original_text, part, speaker, conllu, text_before
from phrasal_store.sentences
where corpus = $corpus and sentence in (select sentence from chosen)
