-- Traces and other empty elements. They are no nodes, so they are read from the text of the trees.

-- Every bracket of the trees that have any. A piece is what follows an opening bracket, and `place` counts those.
create view phrasal_store.brackets as
with counted as (
    select
        corpus, sentence, place, split_part(piece, ' ', 1) as written,
        split_part(split_part(piece, ')', 1), ' ', 2) as leaf,
        (length(piece) - length(replace(piece, ')', '')))::integer as closings,
        (leaf <> '' and written <> '-NONE-')::integer as tokens,
        (sum(1 - closings) over so_far)::integer + closings as depth,
        (sum(tokens) over so_far)::integer as tokens_so_far,
        (sum((leaf <> '')::integer - tokens) over so_far)::integer as elements_so_far,
        lag(closings) over so_far = 0 as is_first_child
    from (
        select corpus, sentence, unnest(pieces) as piece, unnest(range(len(pieces)))::integer as place
        from (
            select corpus, sentence, string_split(tree[2:], '(') as pieces
            from phrasal_store.sentences
            where contains(tree, '(-NONE- ')
        )
    )
    window so_far as (partition by corpus, sentence order by place rows unbounded preceding)
),
-- A bracket has a row where it opens, and one where it closes. At one depth those are neighbours, as sisters are.
paired as (
    select
        corpus, sentence, place, written, leaf, tokens_so_far - tokens as span_start,
        lead(tokens_so_far) over by_depth as span_end,
        elements_so_far + (leaf = '')::integer as first_element,
        last_value(case when is_first_child and outward < 0 then place - 1 end ignore nulls) over by_depth as above
    from (select *, unnest(range(-1, closings)) as outward from counted)
    window by_depth as (
        partition by corpus, sentence order by depth - greatest(outward, 0), place, outward rows unbounded preceding
    )
    qualify outward < 0
)
-- Labels are cut as by `split_label` in phrasal/trees/labels.py. The brackets with words are the stored nodes, in
-- order. They are numbered from the last, since a tree may be written with no root or with several.
select
    b.corpus, b.sentence, place, above, leaf, span_start, span_end, first_element,
    case when span_end > span_start then greatest(
        root, last_tag - (sum((span_end > span_start)::integer) over (
            partition by b.corpus, b.sentence order by place desc rows unbounded preceding
        ))::integer + 1
    )::integer end as node,
    written = '-NONE-' and leaf <> '' as is_element,
    case when node = root then 'ROOT' else regexp_extract(written, '^(-[^-]+-|.?[^-=]*)') end as label,
    trim(regexp_replace(written[length(label) + 1:] || '-', '([-=][0-9]*)*[-=]', '-', 'g'), '-') as function,
    try_cast(regexp_extract(case when is_element then leaf else written end, '.-([0-9]+)([-=]|$)', 1) as integer) as index
from paired as b
join (
    select corpus, sentence, min(node) as root, max(node) filter (word is not null) as last_tag
    from phrasal_store.nodes
    group by corpus, sentence
) as n on n.corpus = b.corpus and n.sentence = b.sentence;

-- A released view or column is never removed or renamed.
create view main.empty_elements as
with recursive known as materialized (from phrasal_store.brackets),
elements as (
    select
        e.corpus, e.sentence, e.place, e.first_element as element, e.span_start as position,
        regexp_replace(e.leaf, '(.)([-=][0-9]+)+$', '\1') as type,
        case when own.node is null then own.place end as phrase,
        coalesce(e.index, case when own.node is null then own.index end) as index, e.index is not null as has_own_index,
        case when own.node is null then own.label end as label,
        case when own.node is null then own.function end as function,
        case when own.node is null then up.label else own.label end as parent,
        coalesce(own.node, up.node) as parent_node
    from known as e
    join known as own on own.corpus = e.corpus and own.sentence = e.sentence and own.place = e.above
    left join known as up on up.corpus = e.corpus and up.sentence = e.sentence and up.place = own.above
    where e.is_element
),
-- CRAFT writes an index on the empty phrase, as in (NP-1 (-NONE- *)), and so all of a chain's phrases look alike.
-- The antecedent is then one with words, or else an earlier one. Of several, the nearest is taken.
linked as materialized (
    select
        e.*, a.label as antecedent_label, a.function as antecedent_function, a.node as antecedent_node,
        a.span_start as antecedent_start, a.span_end as antecedent_end,
        case when a.node is null then a.first_element end as antecedent_element
    from elements as e
    left join (from known where not is_element) as a
        on a.corpus = e.corpus and a.sentence = e.sentence and a.index = e.index
        and (a.node is not null or a.place < e.phrase or (e.has_own_index and a.place is distinct from e.phrase))
    qualify row_number() over (
        partition by e.corpus, e.sentence, e.place
        order by a.node is null and not e.has_own_index, abs(a.place - e.place), a.place
    ) = 1
),
-- Each element with the first phrase of its chain that has words. A chain that runs in a circle has none.
chains as (
    select corpus, sentence, element, antecedent_node as node, antecedent_start as span_start, antecedent_end as span_end
    from linked
    where antecedent_node is not null
    union all
    select l.corpus, l.sentence, l.element, c.node, c.span_start, c.span_end
    from chains as c
    join linked as l on l.corpus = c.corpus and l.sentence = c.sentence and l.antecedent_element = c.element
)
select
    l.corpus, l.sentence, l.element, l.position, l.type, l.index, l.label, l.function, l.parent, l.parent_node,
    l.antecedent_label, l.antecedent_function, l.antecedent_node, l.antecedent_start, l.antecedent_end,
    case when l.antecedent_node is not null
        then array_to_string(s.tokens[l.antecedent_start + 1:l.antecedent_end], ' ')
    end as antecedent_text,
    l.antecedent_element, c.node as overt_node,
    case when c.node is not null then array_to_string(s.tokens[c.span_start + 1:c.span_end], ' ') end as overt_text
from linked as l
join phrasal_store.sentences as s on s.corpus = l.corpus and s.sentence = l.sentence
left join chains as c on c.corpus = l.corpus and c.sentence = l.sentence and c.element = l.element;

comment on view main.empty_elements is 'One row for each trace or other empty element of a treebank, with what it is coindexed with. Parses have none, and the empty nodes of CoNLL-U are not here.';
comment on column main.empty_elements.corpus is 'The corpus.';
comment on column main.empty_elements.sentence is 'The number of the sentence in the corpus.';
comment on column main.empty_elements.element is 'Its number among the empty elements of the sentence, from 1.';
comment on column main.empty_elements.position is 'How many tokens are before it. That is the position of the next one in the view words.';
comment on column main.empty_elements.type is 'As it is written, without its index: *T*, *, *PRO*, 0 and so on.';
comment on column main.empty_elements.index is 'The 1 of *T*-1, or else the index of its empty phrase. Null if neither has one.';
comment on column main.empty_elements.label is 'The label of the empty phrase that holds it. Null if it stands beside words, as 0 does in an SBAR.';
comment on column main.empty_elements.function is 'That phrase''s function tags, such as SBJ. Empty if it has none, and null if there is no such phrase.';
comment on column main.empty_elements.parent is 'The label above the empty phrase, or above the element if it has no such phrase.';
comment on column main.empty_elements.parent_node is 'That parent, in the view phrases. Null if it has no words either.';
comment on column main.empty_elements.antecedent_label is 'The label of the phrase that it is coindexed with, before or after it. Of several, the nearest. Null if there is none. Indices of gapping, such as =1, link nothing.';
comment on column main.empty_elements.antecedent_function is 'That phrase''s function tags.';
comment on column main.empty_elements.antecedent_node is 'That phrase, in the view phrases. Null if it has no words.';
comment on column main.empty_elements.antecedent_start is 'Its first token, counted from 0.';
comment on column main.empty_elements.antecedent_end is 'The token after its last. The same as antecedent_start if it has no words.';
comment on column main.empty_elements.antecedent_text is 'Its words. Null if it has none.';
comment on column main.empty_elements.antecedent_element is 'If the antecedent is empty too, the number of its first element.';
comment on column main.empty_elements.overt_node is 'The first phrase with words in the chain of antecedents, in the view phrases. Null if there is none.';
comment on column main.empty_elements.overt_text is 'That phrase''s words.';
