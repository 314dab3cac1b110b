insert into {lemmas}
select (select count(*) from {lemmas}) + row_number() over (order by lemma), lemma, as_written
from (select lemma, as_written from {of_run} except select lemma, as_written from {lemmas})
