-- Each sentence that is measured, with the name of its unit and its value of the column that is compared.
select corpus, sentence, name, value
from phrasal_store.sentences as s
join (select corpus, sentence, value::varchar as name from ({unit})) using (corpus, sentence)
join ({by}) using (corpus, sentence)
where list_contains({corpora}, corpus) and {left_out} is null
