-- Each word with its head. The rules for bracketed trees are those of `words_of` in phrasal/trees/dependencies.py.

-- The highest node that each word of a bracketed tree heads: the root, or a child that is not its parent's heir.
create view phrasal_store.projections as
select
    n.corpus, n.sentence, n.node, n.span_start, n.span_end,
    case when n.parent_node is null then 'root' else coalesce(nullif(s.function, ''), s.label) end as relation
from phrasal_store.nodes as n
join phrasal_store.own_features as s on s.corpus = n.corpus and s.symbol = n.symbol
join phrasal_store.corpora as c on c.corpus = s.corpus
where s.kind <> 'intermediate' and (n.parent_node is null or s.inside_position <> 'heir') and c.has_dependencies is not true;

create view phrasal_store.projections_over_words as
select corpus, sentence, node, unnest(range(span_start, span_end))::integer as position
from phrasal_store.projections;

-- The lowest projection over a word is its own, and the next is its head's. A lower node has a higher number.
create view phrasal_store.bracketed_arcs as
select dependent.corpus, dependent.sentence, dependent.position, own.relation, head.position as head_position
from (
    select corpus, sentence, position, list_reverse_sort(list(node)) as nodes
    from phrasal_store.projections_over_words
    group by all
) as dependent
join phrasal_store.projections as own
    on own.corpus = dependent.corpus and own.sentence = dependent.sentence and own.node = dependent.nodes[1]
left join (
    select corpus, sentence, position, max(node) as node from phrasal_store.projections_over_words group by all
) as head on head.corpus = dependent.corpus and head.sentence = dependent.sentence and head.node = dependent.nodes[2];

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
