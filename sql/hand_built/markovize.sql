-- An intermediate symbol's category: that of its phrase, its heir's label, and the categories of the last
-- $order children that the phrase has given up. A history seen under $least_count times loses its oldest child.
-- `named` has the categories of phrases and tags, and `told` the values that take the place of a history.
with nodes as not materialized (
    select * from pooled.nodes
), histories as (
    select
        own.symbol, own.label, own.heir, phrase.symbol as phrase,
        -- One side goes first, and on each side the outermost. It was the right if the rest is on the left.
        list(
            {'name': named.name, 'on_right': child.span_start >= node.span_end}
            order by
                (child.span_start >= node.span_end) <> (leftmost.kind = 'intermediate'),
                abs(child.span_start - node.span_start) desc
        ) as history
    from pooled.symbols as own
    join nodes as node on node.node = own.node
    join nodes as phrase on phrase.node = node.parent_node
    join pooled.own_features as leftmost on leftmost.symbol = phrase.left_symbol
    join nodes as child on child.parent_node = phrase.node
    join named on named.symbol = child.symbol
    where own.kind = 'intermediate'
        and child.span_start not between node.span_start and node.span_end - 1
    group by all
), totals as (
    select lhs as symbol, sum(count) as count
    from pooled.productions
    group by lhs
), recent as (
    select
        histories.symbol, label, heir, named.name as phrase, count,
        history[greatest(len(history) - coalesce($order, len(history)), 0) + 1:] as history
    from histories
    join named on named.symbol = histories.phrase
    join totals on totals.symbol = histories.symbol
), kept as (
    select
        symbol, label, heir, phrase,
        if(
            len(history) = $order and sum(count) over (partition by phrase, heir, history) < $least_count,
            history[2:], history
        ) as history
    from recent
), sides as (
    select
        symbol, label, heir, phrase, value,
        nullif(array_to_string([child.name for child in history if not child.on_right], ' '), '') as before,
        nullif(array_to_string([child.name for child in list_reverse(history) if child.on_right], ' '), '') as after
    from kept
    left join told using (symbol)
)
select
    symbol, label,
    '@' || phrase || '{' || coalesce(value, concat_ws(' ', before, '<' || heir || '>', after)) || '}' as name,
    'part of ' || phrase || ' and ' || coalesce(
        'the expression is ' || value,
        concat_ws(' and ', 'heir is ' || heir, 'follows ' || before, 'precedes ' || after)
    ) as definition
from sides
