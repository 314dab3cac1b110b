with listing as materialized (
select *, row_number() over () as {place} from (
{rows}
)
)
select listing.* exclude ({place}), {columns}
from listing
left join (
{origins}
) as origins on origins.corpus = listing.corpus and origins.sentence = listing.sentence
order by listing.{place}
