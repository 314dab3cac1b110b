-- Rules as they were before binarization. An intermediate category may forget the children before it, so a
-- grammar's own counts do not always say which whole rules were seen. Its training trees do.

-- The grammars whose every training tree is still stored, with its categories, and weighs as much as any other.
-- Corrected and added trees have new symbols, and of several corpora only the first has a partition.
create view phrasal_store.with_trees as
select g.grammar
from phrasal_store.grammars as g
join (
    select grammar, lhs, sum(count) as count, bool_and(bool_and(count = round(count))) over (partition by grammar) as is_counted
    from phrasal_store.counts
    group by grammar, lhs
) as learned on learned.grammar = g.grammar and learned.lhs = g.start
join (
    select g.grammar, sum(r.count) as count
    from phrasal_store.grammars as g
    join phrasal_store.partitions as p on p.grammar = g.grammar and p.category = g.start
    join phrasal_store.productions as r on r.corpus = g.corpus and r.lhs = p.symbol
    group by g.grammar
) as stored on stored.grammar = g.grammar
where learned.count = stored.count * case when g.word_model = 'paper' then 2 else 1 end
    and learned.is_counted and not contains(g.options, '"average": true');

-- Each phrase of the training trees, with its category and those of its children.
create view phrasal_store.local_trees as
select s.grammar, n.corpus, n.sentence, n.node, n.span_start, n.span_end, s.category as lhs, c.rhs
from phrasal_store.named_symbols as s
join phrasal_store.nodes as n on n.corpus = s.corpus and n.symbol = s.symbol
join (
    select s.grammar, n.parent_node, list(s.category order by n.span_start) as rhs
    from phrasal_store.named_symbols as s
    join phrasal_store.nodes as n on n.corpus = s.corpus and n.symbol = s.symbol
    where not s.hidden
    group by s.grammar, n.parent_node
) as c on c.grammar = s.grammar and c.parent_node = n.node;

create view phrasal_store.counted_rules as
select grammar, lhs, rhs, count(*)::double as count
from phrasal_store.local_trees
where grammar in (from phrasal_store.with_trees)
group by grammar, lhs, rhs
union all
select grammar, lhs, rhs, count from phrasal_store.whole_counts;

create view phrasal_store.with_counted_rules as
from phrasal_store.with_trees union select grammar from phrasal_store.whole_counts;

-- The other grammars' binarized rules, each with any intermediate child as `rest`, between its other children.
create view phrasal_store.steps as
select
    n.grammar, n.lhs, n.count, coalesce(one.hidden and two.hidden, false) as forks,
    case when one.hidden then [] when two.hidden is distinct from false then [one.name] else [one.name, two.name] end as before,
    case when one.hidden then n.rhs1 when two.hidden then n.rhs2 end as rest,
    case when one.hidden and n.rhs2 is not null then [two.name] else [] end as after
from phrasal_store.counts as n
join phrasal_store.categories as one on one.grammar = n.grammar and one.category = n.rhs1
left join phrasal_store.categories as two on two.grammar = n.grammar and two.category = n.rhs2
where n.grammar not in (from phrasal_store.with_counted_rules);

-- The intermediate categories that may have forgotten nothing.
create view phrasal_store.lossless as
select
    c.grammar, c.category, sum(n.count) filter (place = 0) as total,
    count(*) filter (place = 0) = 1 as has_one_rule, count(*) filter (place > 0) = 1 as has_one_use
from (
    select grammar, count, unnest([0, 1, 2]) as place, unnest([lhs, rhs1, rhs2]) as category
    from phrasal_store.counts
    where rhs1 is not null and grammar not in (from phrasal_store.with_counted_rules)
) as n
join phrasal_store.categories as c on c.grammar = n.grammar and c.category = n.category and c.hidden
group by c.grammar, c.category
having has_one_rule or has_one_use;

-- All the children that such a category stands for, if each step of each of its chains is certain. A step is so if
-- its category has only one rule, or if only one chain leads to it.
create view phrasal_store.tails as
with recursive chains as (
    select
        grammar, category, total, []::varchar[] as before, category as rest, []::varchar[] as after, total as count,
        true as is_only_way, true as is_certain, 0 as depth
    from phrasal_store.lossless
    union all
    select
        c.grammar, c.category, c.total, c.before || s.before, s.rest, s.after || c.after, c.count * s.count / m.total,
        c.is_only_way and m.has_one_use,
        coalesce(not s.forks and (m.has_one_rule or c.is_only_way and m.has_one_use) and c.depth < 1000, false), c.depth + 1
    from chains as c
    left join (phrasal_store.lossless as m join phrasal_store.steps as s on s.grammar = m.grammar and s.lhs = m.category)
        on m.grammar = c.grammar and m.category = c.rest
    where c.is_certain and c.rest is not null
)
select grammar, category, before || after as children, count, total
from (from chains qualify bool_and(is_certain) over (partition by grammar, category))
where rest is null;

-- A category with any uncertain step has no rows.
create view phrasal_store.unfolded_rules as
select grammar, lhs, rhs, sum(count) as count
from (
    select
        s.grammar, c.name as lhs, s.before || coalesce(t.children, []) || s.after as rhs,
        coalesce(s.count * t.count / t.total, s.count) as count
    from phrasal_store.steps as s
    join phrasal_store.categories as c on c.grammar = s.grammar and c.category = s.lhs and not c.hidden
    left join phrasal_store.tails as t on t.grammar = s.grammar and t.category = s.rest
    qualify bool_and(s.rest is null or t.children is not null and not s.forks) over (partition by s.grammar, s.lhs)
)
group by grammar, lhs, rhs;

create view main.whole_rules as
select
    c.grammar, c.label, c.name as lhs, w.rhs, coalesce(w.count, n.in_rules) as count,
    coalesce(w.count / w.total, 1) * (n.in_rules / n.total) as probability
from phrasal_store.categories as c
join (
    select grammar, lhs, sum(count) filter (word is null) as in_rules, sum(count) as total
    from phrasal_store.counts
    group by grammar, lhs
) as n on n.grammar = c.grammar and n.lhs = c.category
left join (
    select *, sum(count) over (partition by grammar, lhs) as total
    from (from phrasal_store.counted_rules union all from phrasal_store.unfolded_rules)
) as w on w.grammar = c.grammar and w.lhs = c.name
where not c.hidden and n.in_rules is not null;

comment on view main.whole_rules is 'One row for each rule as it was before binarization, with no intermediate categories. Filter on grammar, since training trees are read. If any rhs is null, as in :english:, the list is not complete.';
comment on column main.whole_rules.grammar is 'The grammar. A forest''s members are name/1, name/2 and so on.';
comment on column main.whole_rules.label is 'The label of the left-hand side.';
comment on column main.whole_rules.lhs is 'The category that is rewritten.';
comment on column main.whole_rules.rhs is 'All its children. Null, in one row for all the rules of the category, if they cannot be known without training trees that the database lacks.';
comment on column main.whole_rules.count is 'How often the rule was seen. Where rhs is null, all the rules of the category together. `cluster --paper` counts each tree once here.';
comment on column main.whole_rules.probability is 'P(rhs | lhs), unsmoothed. With the lexicon, a category sums to 1.';
