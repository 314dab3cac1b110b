-- Each match is shown with its whole sentence, so this stops the query before any is.
select * exclude (characters)
from {rows}
join sizes using (sentence)
qualify case when sum(characters) over () > {most} then error('too much to list') else true end
