-- The views that are named below read this step, so that the nodes meet their labels only once.
with plain as materialized (
    select * replace (null::varchar as function) from (
{nodes}
    )
)
