-- The view of lemmas reads this step, so that the tags meet their labels only once.
with tags as materialized (
    select corpus, sentence, span_start, word, label from ({nodes}) where word is not null
)
{lemmas}and {in_run}
