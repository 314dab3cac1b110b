select s.conllu, s.tree, coalesce(s.document, s.file), s.original_text, following.sentence is not null as runs_on
from phrasal_store.sentences as s
left join phrasal_store.sentences as following
    on following.corpus = s.corpus and following.sentence = s.sentence + 1 and following.char_start = s.char_end
    and coalesce(following.document, following.file) = coalesce(s.document, s.file)
where s.corpus = $corpus and s.sentence > $after and s.sentence <= $last
order by s.sentence
