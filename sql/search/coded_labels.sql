-- The same spelling has the same code. Those of one category are neighbours, and so are quickly tested for.
select * exclude (start), (dense_rank() over (order by is_word, category, label, plain))::integer as code
from (
{labels}
)
