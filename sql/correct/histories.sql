-- Each version, after the sentence in which it begins, or what else tells its history from the others. Format 3 kept
-- only one of those without a sentence. Before format 4, a version had its sentence's place in the text.
select
    [v.sentence, correction, if(v.sentence is null and correction is null, row_number() over (), 0)] as history,
    coalesce(position, 0), version, given_part,
    v.sentence, coalesce(s.file, v.document), v.document, coalesce(v.line, s.line, 1), v.tokens, v.tree, v.written_tree,
    v.non_tokens, v.status, v.confidence, coalesce(v.char_start, s.char_start), coalesce(v.char_end, s.char_end),
    coalesce(v.original_text, s.original_text), if(v.line is null, s.part, v.part), s.speaker, v.conllu,
    if(v.line is null, s.text_before, v.text_before)
from phrasal_store.versions as v
left join phrasal_store.sentences as s on s.corpus = v.corpus and s.sentence = v.sentence
where v.corpus = $corpus
order by history, version, position
