-- Text that is appended may have been parsed with another grammar.
update phrasal_store.corpora
set parsed_with = if(
        list_contains(string_split(parsed_with, '; '), $parsed_with), parsed_with, concat_ws('; ', parsed_with, $parsed_with)
    ),
    labels = list_distinct(list_concat(labels, $labels::varchar[]))
where corpus = $corpus
