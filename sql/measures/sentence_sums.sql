-- What each sentence adds to the measures.
{structures},
counts as (
    select sentence, {counts}
    from structures
    where {is_penn}
    group by sentence
),
-- Among the tokens that are not punctuation, each has its place.
tokens as materialized (
    select
        sentence, position, is_word, (sum(is_word::integer) over so_far)::integer - is_word::integer as words_before,
        case when not is_mark then (sum((not is_mark)::integer) over so_far)::integer end as place
    from (select *, list_contains({marks}, tag) as is_mark from phrasal_store.counted_words)
    window so_far as (partition by sentence order by position rows unbounded preceding)
),
-- The sums over words of the view `depths`, taken by nodes. A phrase adds to the depth of each word in it, and to
-- Frazier's score of its first. A node adds to Yngve's depth of each word in its earlier sisters.
words as (
    select
        n.sentence, count(*) filter (n.word is not null and first.is_word) as W,
        sum(case when n.word is null then last.words_before + last.is_word::integer - first.words_before end) as depths,
        sum(first.words_before - parents_first.words_before) as yngves,
        sum(
            case
                when n.word is not null or not first.is_word then 0
                when not list_contains(['S', 'SBAR', 'SBARQ', 'SINV', 'SQ', 'IP', 'CP'], n.label) then 1
                when list_contains(['S', 'SBAR', 'SBARQ', 'SINV', 'SQ', 'IP', 'CP'], n.parent) and n.parent_start = n.span_start then 0
                else 1.5
            end
        )::double as fraziers
    from nodes as n
    left join tokens as first on first.sentence = n.sentence and first.position = n.span_start
    left join tokens as last on last.sentence = n.sentence and last.position = n.span_end - 1
    left join tokens as parents_first on parents_first.sentence = n.sentence and parents_first.position = n.parent_start
    where n.parent is not null
    group by n.sentence
    having W > 0
),
-- Mean dependency distance is that of Liu (2008), Dependency distance as a metric of language comprehension
-- difficulty. Punctuation takes no place and has no arc, and the root has no arc.
arcs as (
    select a.sentence, count(head.place - dependent.place) as arcs, sum(abs(head.place - dependent.place)) as distances
    from phrasal_store.{arcs} as a
    left join tokens as dependent on dependent.sentence = a.sentence and dependent.position = a.position
    left join tokens as head on head.sentence = a.sentence and head.position = a.head_position
    where a.corpus = {corpus} and a.{in_run}
    group by a.sentence
    having arcs > 0
)
select sentence as measured, * exclude (sentence)
from (select sentence from nodes where parent is null)
left join counts using (sentence)
left join words using (sentence)
left join arcs using (sentence)
