-- What can be said of each category, and how much that tells it from the others of its label.
--
-- DuckDB skips the columns that a query does not read, but not a view's joins, groupings and windows. So here and
-- in the summaries those have few rows, and the work is done in columns, on lists. DuckDB 1.0 must read these
-- views too. It has no min_by of several rows or by a struct, and its maps give lists.

create view phrasal_store.glossed as
select grammar, category, label, hidden, coalesce(gloss, label) as gloss, count, words
from phrasal_store.categories
join (
    select grammar, lhs as category, sum(count) as count, [e.word for e in list_sort(
        list({'rarity': -count, 'word': word}) filter (word not like '<unknown%')
    )[:8]] as words
    from phrasal_store.counts
    group by grammar, lhs
) using (grammar, category)
left join phrasal_store.glosses using (grammar, label);

-- Up to forty nodes of each category, if the corpus is there. Each has a bit, so a set of them is a number.
-- Their lots lie between 0 and 1, and only the lowest need be sorted.
create view phrasal_store.specimens as
with drawn as (
    select
        grammar, category, corpus, symbol, sentence, node, parent_node, span_start, span_end,
        (node::bigint * 2654435761 & 4294967295) / 4294967296 as lot
    from phrasal_store.partitions
    join (
        select grammar, lhs as category, sum(count) / sum(sum(count)) over (partition by grammar) as share
        from phrasal_store.counts
        group by grammar, lhs
    ) using (grammar, category)
    join phrasal_store.grammars using (grammar)
    join (select corpus, sum(count) as size from phrasal_store.productions group by corpus) using (corpus)
    join phrasal_store.nodes using (corpus, symbol)
    where lot * share * size < 100
)
select * exclude (place), 1::bigint << (place - 1) as bit
from (select * exclude (lot), row_number() over (partition by grammar, category order by lot) as place from drawn)
where place <= 40;

-- The commonest labels of a category's two children, and the commonest categories that have them.
create view phrasal_store.usual_rules as
with patterns as (
    select
        r.grammar, r.lhs as category, sum(r.count) as count, one.label as first_label, two.label as second_label,
        list_sort(list({'rarity': -r.count, 'one': rhs1, 'two': rhs2}))[1] as children
    from phrasal_store.counts as r
    join phrasal_store.categories as one on one.grammar = r.grammar and one.category = r.rhs1
    left join phrasal_store.categories as two on two.grammar = r.grammar and two.category = r.rhs2
    group by r.grammar, r.lhs, one.label, two.label
), usual as (
    select
        grammar, category, sum(count) as total, max(count) as count,
        list_sort(list({
            'rarity': -count, 'labels': concat_ws(' ', first_label, second_label), 'one': children.one, 'two': children.two
        }))[1] as best
    from patterns
    group by grammar, category
)
select grammar, category, best.one, best.two, count / total as share, share * (0.5 + ln(
    share * sum(total) over (partition by grammar, label) / sum(count) over (partition by grammar, label, best.labels)
)) as weight
from usual
join phrasal_store.categories using (grammar, category);

-- A feature's one or two commonest values, and a weight: how far its splits narrowed the label, times the share of
-- nodes with those values. Where no split made the category, it is how much commoner they are than in the label,
-- which counts half, since such features overlap. `holders` is the specimens that have those values.
create view phrasal_store.traits as
with glossed as (
    select * from phrasal_store.glossed
), sizes as (
    select
        grammar, step, sum(count) as before,
        sum(count) filter (is_left) as on_left, sum(count) filter (not is_left) as on_right
    from phrasal_store.conditions
    join glossed using (grammar, category)
    group by grammar, step
), tested as (
    select
        grammar, category, feature, max_by(seen[:8], step) as seen,
        sum(ln(before / case when is_left then on_left else on_right end)) as narrowing
    from phrasal_store.conditions
    join sizes using (grammar, step)
    group by grammar, category, feature
), wanted as (
    select * from tested
    union all
    -- The first child stands in for the usual children, where there are none.
    select grammar, category, feature, null, null
    from (
        select grammar, category, unnest(case
            when grammar in (select grammar from phrasal_store.splits) then ['leftmost']
            else ['parent', 'grandparent', 'function', 'head_tag', 'dominates_verb', 'left_sibling', 'leftmost']
        end) as feature
        from phrasal_store.categories
    )
    anti join tested using (grammar, category, feature)
), observed as (
    select grammar, category, feature, bit_or(bit) as holders, coalesce(case feature
        when 'parent' then own.parent when 'grandparent' then own.grandparent
        when 'left_sibling' then own.left_sibling when 'right_sibling' then own.right_sibling
        when 'tag_before' then own.tag_before when 'tag_after' then own.tag_after
        when 'leftmost' then own.leftmost when 'rightmost' then own.rightmost
        when 'first_tag' then own.first_tag when 'last_tag' then own.last_tag
        when 'first_word' then own.first_word when 'last_word' then own.last_word
        when 'head' then own.head when 'head_tag' then own.head_tag when 'heir' then own.heir
        when 'outside_position' then own.outside_position when 'inside_position' then own.inside_position
        when 'width' then own.width::varchar when 'parent_width' then own.parent_width::varchar
        when 'function' then own.function when 'dominates_verb' then own.dominates_verb::varchar
        when 'parent_head_tag' then own.parent_head_tag when 'top' then own.top when 'span' then own.span::varchar
        when 'left_sibling_head_tag' then own.left_sibling_head_tag
        when 'right_sibling_head_tag' then own.right_sibling_head_tag
        when 'base' then own.base::varchar when 'ends_sentence' then own.ends_sentence::varchar
        when 'gapped' then own.gapped::varchar when 'temporal' then own.temporal::varchar
        when 'covers_bracket' then own.covers_bracket::varchar
        when 'marker_word' then own.marker_word when 'head_case' then own.head_case when 'own_tag' then own.own_tag
        when 'verb_form' then own.verb_form when 'inflection' then own.inflection
        when 'next1' then child.label when 'next2' then child.label
        when 'next1_head' then child.head when 'next1_head_tag' then child.head_tag
    end, '') as value
    from phrasal_store.specimens as s
    join phrasal_store.own_features as own using (corpus, symbol)
    join wanted using (grammar, category)
    left join phrasal_store.own_features as child on child.corpus = s.corpus
        and child.symbol = case when feature like 'next1%' then own.child1 when feature = 'next2' then own.child2 end
    group by grammar, category, feature, value
), shares as (
    select
        grammar, category, feature, value, holders,
        bit_count(holders) / sum(bit_count(holders)) over (partition by grammar, category, feature) as share,
        sum(bit_count(holders)) over (partition by grammar, label, feature, value)
            / sum(bit_count(holders)) over (partition by grammar, label, feature) as in_label
    from observed
    join phrasal_store.categories using (grammar, category)
), ranked as (
    -- A split lists its values from the commonest, but not their shares, so without specimens those are guessed.
    select grammar, category, feature, narrowing, coalesce(measured, [
        {'share': pow(0.3, i - 1) * (0.55 + 0.45 / len(seen)), 'value': v, 'holders': null, 'in_label': null}
        for v, i in seen[:2]
    ]) as ranked
    from wanted
    left join (
        select grammar, category, feature, list_reverse_sort(
            list({'share': share, 'value': value, 'holders': holders, 'in_label': in_label})
        ) as measured
        from shares
        group by grammar, category, feature
    ) using (grammar, category, feature)
), shared as (
    select
        *, [e for e, i in ranked[:2] if (i = 1 or e.share >= 0.2) and e.value not like '<unknown%'] as kept,
        list_sum([e.share for e in kept]) as share, [e.value for e in kept] as commonest
    from ranked
)
select
    grammar, category, feature, commonest, share, list_bit_or([e.holders for e in kept]) as holders,
    share * coalesce(narrowing, ln(share / list_sum([e.in_label for e in kept])) / 2) as weight
from shared;
