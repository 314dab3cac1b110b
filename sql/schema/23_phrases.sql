-- Each phrase with its head. DuckDB leaves out a window that a query does not read, but runs every join. So heads
-- and lemmas come through windows, and cost only the queries that ask for them.

-- One row: all the lemmas, the place among them where each sentence starts, and how many sentences are before each
-- corpus. The lists are flat, since DuckDB copies an inner list to read it. A recursion takes its next step only on
-- demand. So where the windows are left out, the limit is met by the first row, and no lemma is looked for.
create view phrasal_store.listed_lemmas as
with recursive steps(step, lemmas, starts, corpora, earlier) as (
    select 0, null::varchar[], null::bigint[], null::varchar[], null::bigint[]
    union all
    select 1, listed.*
    from steps, (
        select
            list(lemma order by place), list(place order by place) filter (position = 0),
            list(corpus order by place) filter (position = 0 and sentence = 1),
            list(sentences - 1 order by place) filter (position = 0 and sentence = 1)
        from (
            select
                *, row_number() over in_order as place,
                (sum((position = 0)::integer) over in_order)::bigint as sentences
            from phrasal_store.lemmas
            window in_order as (order by corpus, sentence, position rows unbounded preceding)
        )
    ) as listed
    where step = 0
)
select
    last_value(lemmas) over whole as lemmas, last_value(starts) over whole as starts,
    last_value(corpora) over whole as corpora, last_value(earlier) over whole as earlier
from steps
window whole as (order by step rows between unbounded preceding and unbounded following)
limit 1;

-- A lemma is taken below the grouping, lest a join copy the whole list into each of its rows.
create view phrasal_store.families as
select
    corpus, parent_node as node, list(label order by span_start) as children,
    min(position) filter (is_heir) as head_position,
    min(lemmas[starts[earlier[list_position(corpora, corpus)] + sentence] + position]) filter (is_heir) as head_lemma
from phrasal_store.headed_nodes, phrasal_store.listed_lemmas
group by corpus, parent_node;

-- A released view or column is never removed or renamed.
create view main.phrases as
select
    n.corpus, n.sentence, n.node, n.parent_node, s.label, f.children, n.span_start, n.span_end,
    replace(array_to_string(t.tokens[n.span_start + 1:n.span_end], ' '), n.space, ' ') as text,
    coalesce(s.function, '') as function, replace(s.head, n.space, ' ') as head, s.head_tag, f.head_lemma, f.head_position,
    nullif(s.parent, '') as parent
from (
    select *, case when list_contains((from phrasal_store.of_dependencies), corpus) then chr(160) else ' ' end as space
    from phrasal_store.nodes
) as n
join phrasal_store.own_features as s on s.corpus = n.corpus and s.symbol = n.symbol
join phrasal_store.families as f on f.corpus = n.corpus and f.node = n.node
join phrasal_store.sentences as t on t.corpus = n.corpus and t.sentence = n.sentence;

comment on view main.phrases is 'One row for each phrase of the unbinarized trees, with ROOT but without phrases that have no words. For dependencies, each word heads one, labelled with its relation.';
comment on column main.phrases.corpus is 'The corpus.';
comment on column main.phrases.sentence is 'The number of the sentence in the corpus.';
comment on column main.phrases.node is 'Its number in the corpus, as in the view nodes.';
comment on column main.phrases.parent_node is 'The node of the phrase above it. Null for the root.';
comment on column main.phrases.label is 'The treebank''s label, without function tags.';
comment on column main.phrases.children is 'The labels of its children.';
comment on column main.phrases.span_start is 'The first token, counted from 0.';
comment on column main.phrases.span_end is 'The token after the last.';
comment on column main.phrases.text is 'Its words.';
comment on column main.phrases.function is 'Its function tags, such as SBJ or LOC-PRD. Empty if it has none.';
comment on column main.phrases.head is 'Its head word, by the corpus''s head rules.';
comment on column main.phrases.head_tag is 'The head word''s part of speech.';
comment on column main.phrases.head_lemma is 'The head word''s lemma, as in the view words. To read it, as select * does, takes seconds in a large database.';
comment on column main.phrases.head_position is 'The head word''s place in the sentence, counted from 0, as in the view words.';
comment on column main.phrases.parent is 'The label of the phrase above it. Null for the root.';
