-- What the view english_lemmas reads, for one corpus that has Penn's tags and may have any word.
create schema phrasal_store;
create table phrasal_store.tagged (corpus varchar, word varchar, tag varchar);
create table phrasal_store.penn_likeness as select '' as corpus, 'tag' as kind, true as is_penn;
create table phrasal_store.dictionary as
select '' as corpus, cells[1] as form, cells[2] as class, string_split(cells[3], '/') as lemmas
from (select string_split(unnest(string_split({lines}, chr(10))), ',') as cells)
