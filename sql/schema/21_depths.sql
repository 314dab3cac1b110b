-- How deep each token lies. docs/reference/measures.md defines the measures.

-- The trees as they are scored: not binarized, and without function tags or empty elements. A node's number is
-- above that of any node over it or to its left.
create view phrasal_store.plain_nodes as
select
    n.corpus, n.sentence, n.node, n.parent_node, s.label, n.span_start, n.span_end, n.word,
    n.parent_node is not null and s.is_heir as is_heir, s.function
from phrasal_store.nodes as n
-- Without the subquery, DuckDB 2.0 reads the feature's code after the join, and copies all the codes into each row.
join (
    select corpus, symbol, label, function, inside_position = 'heir' as is_heir
    from phrasal_store.own_features
    where kind <> 'intermediate'
) as s on s.corpus = n.corpus and s.symbol = n.symbol;

-- Yngve (1960) and Frazier (1985), as Roark, Mitchell and Hollingshead (2007) score them. Each node changes what
-- holds at up to three positions: where it opens, where it closes, and where its parent opens and so promises it.
-- At every token but the first, one promise is kept.
create view phrasal_store.depths as
select
    corpus, sentence, position,
    (sum(opens - closes) over (partition by corpus, sentence order by position) + closes)::integer as depth,
    (sum(promised) over (partition by corpus, sentence order by position) - position)::integer as yngve,
    frazier, opens, closes
from (
    select
        n.corpus, n.sentence,
        case change when 'opens' then n.span_start when 'closes' then n.span_end - 1 else p.span_start end as position,
        count(*) filter (change = 'opens' and n.word is null)::integer as opens,
        count(*) filter (change = 'closes')::integer as closes,
        count(*) filter (change = 'promised') as promised,
        sum(
            case
                when change <> 'opens' or n.word is not null then 0
                when n.label not in ('S', 'SBAR', 'SBARQ', 'SINV', 'SQ', 'IP', 'CP') then 1
                when p.label in ('S', 'SBAR', 'SBARQ', 'SINV', 'SQ', 'IP', 'CP') and p.span_start = n.span_start then 0
                else 1.5
            end
        )::double as frazier
    from phrasal_store.plain_nodes as n
    join phrasal_store.plain_nodes as p on p.corpus = n.corpus and p.sentence = n.sentence and p.node = n.parent_node
    cross join (values ('opens'), ('closes'), ('promised')) as changes(change)
    where p.word is null
        and case change when 'opens' then true when 'closes' then n.word is null else n.span_start > p.span_start end
    group by all
);
