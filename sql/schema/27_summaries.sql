-- A summary is a category's weightiest traits in words, and then examples, in 80 characters.
-- Its traits hold together for at least half of the specimens, and the examples are among those.

-- A category's usual children, where an intermediate one stands for its own, if those are usual enough.
-- Also a phrase made up of their commonest words, if those lie within three levels.
create view phrasal_store.usual_children as
with rules as (
    select
        grammar, category, one, two, share, weight, hidden, gloss, words, words[1] as text,
        case when hidden then '…' else gloss end as part
    from phrasal_store.glossed
    left join phrasal_store.usual_rules using (grammar, category)
), once as (
    select
        r.grammar, r.category, r.one, r.two, r.share, r.weight, r.gloss, r.words,
        coalesce(r.text, a.text || case when r.two is null then '' else ' ' || b.text end) as text,
        case when r.hidden and r.share >= 0.35 then concat_ws(' + ', a.part, b.part) else r.part end as part
    from rules as r
    left join rules as a on a.grammar = r.grammar and a.category = r.one
    left join rules as b on b.grammar = r.grammar and b.category = r.two
), twice as (
    select r.* replace (coalesce(r.text, a.text || case when r.two is null then '' else ' ' || b.text end) as text)
    from once as r
    left join once as a on a.grammar = r.grammar and a.category = r.one
    left join once as b on b.grammar = r.grammar and b.category = r.two
)
select
    r.grammar, r.category, r.share, r.weight, r.gloss, r.words,
    nullif(concat_ws(' + ', a.part, b.part), '') as children,
    a.text || case when r.two is null then '' else ' ' || b.text end as made_up
from twice as r
left join twice as a on a.grammar = r.grammar and a.category = r.one
left join twice as b on b.grammar = r.grammar and b.category = r.two;

-- Each specimen's words, and its children as a summary would say them. Those of an intermediate node are some
-- of its phrase's.
create view phrasal_store.examples as
with with_children as (
    select
        s.grammar, s.category, s.bit, s.corpus, s.sentence, s.span_start, s.span_end,
        array_to_string([e.gloss for e in list_sort(
            list({'place': child.span_start, 'gloss': coalesce(g.gloss, f.label)})
        )], ' + ') as children
    from phrasal_store.specimens as s
    join phrasal_store.categories as c on c.grammar = s.grammar and c.category = s.category
    left join phrasal_store.nodes as child
        on child.corpus = s.corpus and child.parent_node = case when c.hidden then s.parent_node else s.node end
        and child.span_start >= s.span_start and child.span_end <= s.span_end
    left join phrasal_store.own_features as f on f.corpus = child.corpus and f.symbol = child.symbol
    left join phrasal_store.glosses as g on g.grammar = s.grammar and g.label = f.label
    where f.kind is distinct from 'intermediate'
    group by s.grammar, s.category, s.bit, s.corpus, s.sentence, s.span_start, s.span_end
)
select grammar, category, bit_or(bit) as everyone, list({
    'bit': bit,
    'children': children,
    'text': replace(replace(array_to_string(tokens[span_start + 1:span_end], ' '), '-LRB-', '('), '-RRB-', ')')
}) as specimens
from with_children
join phrasal_store.sentences using (corpus, sentence)
group by grammar, category;

create view phrasal_store.summaries as
with usual as (
    select *, string_split(children, ' + ') as parts, case
        when children is null then everyone
        else list_bit_or([e.bit for e in specimens if e.children like replace(children, '…', '%')])
    end as holders
    from phrasal_store.usual_children
    left join phrasal_store.examples using (grammar, category)
), spelled as (
    select *, [
        case
            when idioms is not null then map_values(idioms)[list_position(map_keys(idioms), v)]
            when regexp_matches(feature, '(head|word)$') then '"' || v || '"'
            else coalesce(glosses[list_position(labels, v)], v)
        end
        for v, i in commonest if v <> '' and (i = 1 or idioms is null)
    ] as terms
    from phrasal_store.traits
    left join phrasal_store.wordings using (feature)
    left join phrasal_store.idioms using (feature)
    left join (
        select grammar, list(label) as labels, list(gloss) as glosses from phrasal_store.glosses group by grammar
    ) using (grammar)
), said as (
    select grammar, category, list({
        'lightness': -round(weight, 6), 'topic': coalesce(topic, 20), 'holders': holders,
        'feature': feature, 'commonest': commonest, 'terms': terms,
        'text': nullif(concat_ws(' or ',
            case when list_contains(commonest, '') then if_empty end,
            replace(
                coalesce(wording, case when idioms is not null then '%' end), '%', nullif(array_to_string(terms, '/'), '')
            )
        ), '')
    }) as said
    from spelled
    where share >= 0.4 and weight >= 0.05 and not (list_contains(commonest, '') and if_empty is null)
    group by grammar, category
), ranked as (
    select
        *, bit_count(everyone) / 2 as half,
        -- Without specimens, a rule's share is all that is known to be true.
        children is null or coalesce(bit_count(holders) >= half, everyone is null and share >= 0.4) as has_children,
        -- A word's head is the word, which the examples show, and the children may tell how a phrase begins and ends.
        list_sort(list_concat(
            [{'lightness': -round(coalesce(weight, 0.3), 6), 'topic': 1, 'text': coalesce(children, gloss), 'holders': holders}
                for _ in [1] if has_children],
            [
                {'lightness': t.lightness, 'topic': t.topic, 'text': t.text, 'holders': t.holders} for t in said
                if t.text is not null and case
                    when t.topic > 6 or not has_children then true
                    when children is null then false
                    when t.feature = 'width' then list_contains(parts, '…') and t.commonest[1] not in ('1', '2')
                    when list_has_all(parts, case when t.topic = 5 then t.terms[:1] else t.terms end) then false
                    -- Without specimens to check them, other labels might contradict the children.
                    else everyone is not null or regexp_matches(t.feature, '(head|word)$')
                end
            ]
        )) as weightiest
    from usual
    left join said using (grammar, category)
), agreeing as (
    -- From the weightiest, each trait narrows the typical specimens, unless it would leave too few.
    select *, [t for t in weightiest if typical is null or t.holders & typical = typical] as traits
    from (
        select *, list_reduce(
            list_prepend(everyone, [t.holders for t in weightiest]),
            lambda so_far, holders_of_next:
                case when bit_count(so_far & holders_of_next) >= half then so_far & holders_of_next else so_far end
        ) as typical
        from ranked
    )
), descriptions as (
    select
        *, [t.topic for t in traits] as topics, [t.text for t in traits] as texts,
        [
            {'topic': t.topic, 'text': t.text} for t, i in traits
            if i = list_position(topics, t.topic) and i = list_position(texts, t.text)
        ] as different,
        [t.text for t in different] as different_texts,
        list_sort([t for t, i in different if length(array_to_string(different_texts[:i], ', ')) <= 64]) as kept,
        regexp_replace(regexp_replace(
            array_to_string([t.text for t in kept], ', '), '((first|last), )+alone', 'alone'
        ), '(first|middle|last), one of', '\1 of') as description
    from agreeing
), exemplified as (
    select
        *,
        -- Phrases that are common, short and plainly spelled come first.
        [e.text for e in list_sort([
            {
                'cost': greatest(length(e.key), 10) + 3 * length(regexp_replace(e.key, '[\p{Ll} ]', '', 'g')) - 6 * ln(e.value),
                'text': e.key
            }
            for e in map_entries(list_aggregate([e.text for e in specimens if e.bit & typical <> 0], 'histogram'))
        ])[:16]] as examples
    from descriptions
), illustrated as (
    select
        grammar, category, coalesce(nullif(description, ''), left(gloss, 64)) as opening,
        case
            when children is null then coalesce(nullif(words, []), examples)
            when everyone is not null then examples
            -- It is made of the usual children, so it might not fit what is said in their place.
            when has_children or coalesce(list_min([t.topic for t in kept]), 20) > 6 then ['like ' || made_up]
        end as candidates
    from exemplified
), shortened as (
    select *, [e for e in candidates if length(opening || ': ' || e) <= 80][:6] as short from illustrated
)
select grammar, category, concat_ws(': ', opening, coalesce(
    nullif(array_to_string([
        e for e, i in short if length(opening || ': ' || array_to_string(short[:i], ', ')) <= 80
    ], ', '), ''),
    nullif(regexp_extract(left(candidates[1], 78 - length(opening)), '^(.+) ', 1), '') || '…'
)) as summary
from shortened;
