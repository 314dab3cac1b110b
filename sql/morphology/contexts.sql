-- They are spelled as phrasal/model/morphology.py spells them.
with words as materialized (from phrasal_store.conllu_rows where list_contains($corpora, corpus)),
arcs as materialized (
    select d as dependent, h as head, d.relation
    from words as d
    join words as h on h.corpus = d.corpus and h.sentence = d.sentence and h.position = d.head
),
contexts as (
    select w as word, 'as ' || relation as context from words as w
    union all
    select dependent, 'as ' || relation || ' of ' || unnest(string_split(head.features, '|')) from arcs
    union all
    select head, 'has ' || relation || ' with ' || unnest(string_split(dependent.features, '|')) from arcs
    union all
    select head, 'has ' || relation || ' = ' || lower(dependent.form) from arcs
)
select word.tag, word.own_tag, word.features, context, count(*)::double as count
from contexts
group by word.tag, word.own_tag, word.features, context
qualify sum(count(*)) over (partition by word.tag, context) >= $least
order by all
