create or replace table phrasal_store.tagged as
select '' as corpus, pair[1] as word, pair[2] as tag from (select unnest(from_json($words, '[["varchar"]]')) as pair)
