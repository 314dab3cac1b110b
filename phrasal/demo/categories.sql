-- The commonest categories of three labels.
select category, count, definition
from categories
where label in ('NP', 'S', 'VP')
qualify row_number() over (partition by label order by count desc, category) <= 2
order by label, count desc, category
