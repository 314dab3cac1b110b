-- An edit removes a bracket, adds one, or does both. It concerns the children of `parent` from `first` to `last`.
-- Without the bracket they are `run`, and `old` and `new` say which of those each bracket holds.
-- `slip` is the chance that whoever slips on the edited tree writes just what stands there.
with sisters as materialized (
    select sentence, node as parent, children as sisters, len(children) as size, unnest(range(1, size + 1)) as place
    from families
    where node in (select parent from nodes semi join doubted using (node))
),
shares as (
    select label, is_tag, sum(n) / sum(sum(n)) over (partition by is_tag) as share from rules group by label, is_tag
),
sites as materialized (
    select s.*, n.label, n.opening, n.word, f.children, f.rule, len(f.children) as width, shares.share
    from sisters as s
    join nodes as n on n.node = s.sisters[s.place].node
    semi join doubted as d on d.node = n.node
    join shares on shares.label = n.label and shares.is_tag = (n.word is not null)
    left join families as f on f.node = n.node
),
-- Only the commonest labels of a rule, or tags of a look, are tried.
usual as materialized (
    from (
        from rules
        union all
        select label, opening, true, count(*) from nodes where word is not null group by label, opening
    )
    qualify row_number() over (partition by rule, is_tag order by n desc, label) <= $labels_tried
),
runs as (
    select distinct s.parent, s.place as first, site.place + beyond as last
    from sites as site
    join sisters as s on s.parent = site.parent and s.place between site.place - $longest_run and site.place
    cross join range($longest_run) as lengths(beyond)
    where last <= s.size and last - first < $longest_run
),
proposed as (
    -- Another tag.
    select
        sentence, parent, place as first, place as last, [sisters[place]] as run, true as is_tag, share as slip,
        s.label as old, 1 as old_first, 1 as old_last, tag as new, 1 as new_first, 1 as new_last
    from sites as s
    join (
        select distinct parent, place, usual.label as tag
        from (select parent, place, unnest(['( ' || word || ' )', opening]) as rule from sites where word is not null)
        join usual using (rule)
        where is_tag
    ) using (parent, place)
    where tag <> s.label
    union all
    -- Another label.
    select sentence, parent, place, place, children, false, share, s.label, 1, width, usual.label, 1, width
    from sites as s
    join usual using (rule)
    where not is_tag and usual.label <> s.label
    union all
    -- A bracket more.
    select f.sentence, f.node, first, last, run, false, 1, null, null, null, usual.label, 1, len(run)
    from (
        select sentence, node, first, last, children[first:last] as run
        from runs
        join families on families.node = runs.parent
    ) as f
    join usual on usual.rule = '( ' || array_to_string(list_transform(run, lambda child: child.label), ' ') || ' )'
    where not is_tag
    union all
    -- A bracket less. Like a moved end, a spare bracket had about four places to go.
    select sentence, parent, place, place, children, false, share / 4, label, 1, width, null, null, null
    from sites
    where word is null
    union all
    -- One end of a bracket moves by one node: outward for 1, and inward for -1.
    select
        sentence, parent, place - (l = 1)::integer, place + (r = 1)::integer,
        if(l = 1, [sisters[place - 1]], []) || children || if(r = 1, [sisters[place + 1]], []), false, 1 / 4,
        label, 1 + (l = 1)::integer, width + (l = 1)::integer,
        label, 1 + (l = -1)::integer, width + (l = 1)::integer + r
    from sites, (values (1, 0), (-1, 0), (0, 1), (0, -1)) as moves(l, r)
    where width + l + r > 0 and place - l >= 1 and place + r <= size
)
select row_number() over () as edit, *
from proposed
-- Among dependencies each word keeps its own phrase. So no bracket comes or goes, and only a phrase moves.
where not $has_dependencies or old is not null and new is not null
    and (old_first = new_first or regexp_matches(run[1].label, '^[a-z]'))
    and (old_last = new_last or regexp_matches(run[-1].label, '^[a-z]'))
