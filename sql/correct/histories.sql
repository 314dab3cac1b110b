-- Each version, after what tells its history from the others. Format 3 kept only one of those without a sentence.
select
    [sentence, correction, if(sentence is null and correction is null, row_number() over (), 0)] as history, version,
    sentence, document, document, 1, tokens, tree, written_tree, non_tokens, status, confidence, char_start,
    null, null, null, null, conllu
from phrasal_store.versions
where corpus = $corpus
order by history, version
