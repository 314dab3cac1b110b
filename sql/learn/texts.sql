-- Parsed text counts only where there is no treebank. Of a large one, runs of sentences from all over are enough.
with texts as (
    select corpus, sentence, conllu, len(tokens) as size
    from phrasal_store.sentences
    join phrasal_store.corpora using (corpus)
    where list_contains($corpora, corpus) and conllu is not null
    qualify parsed_with is null or bool_and(parsed_with is not null) over ()
)
select conllu
from texts
where (sentence // 100) % (select sum(size) // $most_words + 1 from texts) = 0
order by corpus, sentence
