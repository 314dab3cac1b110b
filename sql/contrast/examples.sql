-- From different units, which are drawn from the group that has the item most.
with chosen as (
    select measure, corpus, "group", example[1] as sentence, example[2] as span_start, example[3] as span_end,
        row_number() over (
            partition by measure order by "group" = list_position({groups}, highest) desc nulls last, hash(measure, unit)
        ) as place
    from observations
    join listed using (measure)
    join units using (unit)
    where example is not null
    qualify place <= {most}
),
pieces as (
    select
        measure, place, corpus, document, sentence, ({groups})["group"] as "group",
        case when span_start > {context} then ['…'] else [] end
            || tokens[greatest(span_start - {context}, 0) + 1:span_start] as before,
        case
            when span_end - span_start > 3 * {context}
            then tokens[span_start + 1:span_start + 2 * {context}] || ['…'] || tokens[span_end - 2:span_end]
            else tokens[span_start + 1:span_end]
        end as inside,
        tokens[span_end + 1:span_end + {context}] || case when len(tokens) > span_end + {context} then ['…'] else [] end as after
    from chosen
    join main.sentences using (corpus, sentence)
)
select
    measure, corpus, document, sentence, "group", coalesce(array_to_string(before, ' '), '') as "left",
    coalesce(array_to_string(inside, ' '), '') as "match", coalesce(array_to_string(after, ' '), '') as "right"
from pieces
order by measure, place
