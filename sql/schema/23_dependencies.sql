-- Each word with its head. The rules for bracketed trees are those of `words_of` in phrasal/trees/dependencies.py.

-- Read from left to right, a node that is no heir opens a projection, and its head word closes it. So a node's head
-- is the next word at which as many are open.
create view phrasal_store.headed_nodes as
select
    * exclude (still_open),
    min(case when word is not null then span_start end) over (
        partition by corpus, sentence, still_open order by node desc rows unbounded preceding
    ) as position
from (
    select
        *,
        (sum((not is_heir)::integer - (word is not null)::integer) over (
            partition by corpus, sentence order by node rows unbounded preceding
        ))::integer + (word is not null)::integer as still_open
    from phrasal_store.plain_nodes
);

-- The highest node that a word heads is the root, or a child that is not its parent's heir.
create view phrasal_store.bracketed_arcs as
with headed as (from phrasal_store.headed_nodes)
select
    n.corpus, n.sentence, n.position,
    case when n.parent_node is null then 'root' else coalesce(nullif(n.function, ''), n.label) end as relation,
    p.position as head_position
from headed as n
left join headed as p on p.corpus = n.corpus and p.sentence = n.sentence and p.node = n.parent_node and p.word is null
where not n.is_heir and not list_contains((from phrasal_store.of_dependencies), n.corpus);

-- A released view or column is never removed or renamed. In DuckDB 1.0, lead gives a row even for a null offset.
create view main.dependencies as
select
    corpus, sentence, position, word, lemma, tag, features, relation, head_position,
    case when head_position is not null then lead(word, head_position - position) over in_sentence end as head_word,
    case when head_position is not null then lead(lemma, head_position - position) over in_sentence end as head_lemma,
    abs(head_position - position) as distance
from (
    select c.* replace (coalesce(c.lemma, english.lemma) as lemma)
    from phrasal_store.conllu_words as c
    left join phrasal_store.english_lemmas as english
        on english.corpus = c.corpus and english.word = c.word and english.tag = c.tag
    union all
    select a.corpus, a.sentence, a.position, l.word, l.lemma, l.tag, null, a.relation, a.head_position
    from phrasal_store.bracketed_arcs as a
    join phrasal_store.lemmas as l on l.corpus = a.corpus and l.sentence = a.sentence and l.position = a.position
)
window in_sentence as (partition by corpus, sentence order by position);

comment on view main.dependencies is 'One row for each word or mark, with its head. In bracketed trees, heads and relations are not those of Universal Dependencies.';
comment on column main.dependencies.corpus is 'The corpus.';
comment on column main.dependencies.sentence is 'The number of the sentence in the corpus.';
comment on column main.dependencies.position is 'Its place in the sentence, counted from 0 as in the view words. That is its ID in CoNLL-U less 1.';
comment on column main.dependencies.word is 'The word.';
comment on column main.dependencies.lemma is 'As in the view words.';
comment on column main.dependencies.tag is 'Its part of speech.';
comment on column main.dependencies.features is 'Such as Gender=Fem|Number=Sing. Null if it has none, as in all bracketed trees.';
comment on column main.dependencies.relation is 'Its relation to its head. In a bracketed tree: root, or the function tags of the highest node that it heads, or else that node''s label.';
comment on column main.dependencies.head_position is 'The position of its head, which in a bracketed tree the head rules choose. Null for the root.';
comment on column main.dependencies.head_word is 'The word of its head. Null for the root.';
comment on column main.dependencies.head_lemma is 'The lemma of its head. Null for the root.';
comment on column main.dependencies.distance is 'How many positions lie from it to its head, on either side: 1 for neighbours. Null for the root.';
