-- Every node of the trees, words included.
with counted as materialized (
    select
        sentence, 2 * place as node, kind, words, closings, width, tokens * (not is_no_token)::integer as token,
        (sum(1 - closings) over so_far)::integer + closings as depth,
        (sum(words) over so_far)::integer as right_edge,
        (sum(token) over so_far)::integer as span_end,
        (sum(size) over so_far)::integer - size as tree_start,
        lag(closings) over so_far = 0 as is_first_child
    from pieces
    join kinds using (piece)
    window so_far as (partition by sentence order by place rows unbounded preceding)
),
-- Every opening bracket, and then the closing brackets of phrases. Only a tag knows its own end so far.
brackets as (
    select
        sentence, depth, node, kind, is_first_child, words = 1 as is_tag,
        right_edge - words as left_edge, span_end - token as span_start, tree_start,
        right_edge, span_end, tree_start + width + 2 as tree_end
    from counted
    union all by name
    select
        sentence, depth - outward as depth, node + 1 as node,
        right_edge, span_end, tree_start + width + outward + 2 as tree_end
    from (select *, unnest(range(words, closings))::integer as outward from counted where closings > words)
),
-- At one depth, a phrase's brackets are neighbours, and so are sisters.
paired as (
    select
        sentence, node, kind, is_tag, left_edge, span_start, tree_start,
        last_value(case when is_first_child then node - 2 end ignore nulls) over by_depth as parent,
        case when is_tag then right_edge else lead(right_edge) over by_depth end as right_edge,
        case when is_tag then span_end else lead(span_end) over by_depth end as span_end,
        case when is_tag then tree_end else lead(tree_end) over by_depth end as tree_end
    from brackets
    window by_depth as (partition by sentence order by depth, node rows unbounded preceding)
    qualify kind is not null
)
-- A tag's bracket gives two nodes: itself, and its word.
select
    sentence, node + is_word::integer as node, case when is_word then node else parent end as parent,
    {spelling}, is_word, is_tag and not is_word as is_tag, left_edge, right_edge, span_start, span_end,
    case when is_word then tree_end - 1 - width else tree_start end as tree_start,
    tree_end - is_word::integer as tree_end
from paired
join labels using (kind)
