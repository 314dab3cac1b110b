-- A piece is what follows an opening bracket, such as `NN mice)) `.
select sentence, place, piece, list_contains(non_tokens, place) is true and piece not like 'ORTHO %' as is_no_token
from (
    select sentence, non_tokens, unnest(pieces) as piece, unnest(range(len(pieces)))::integer as place
    from (select sentence, non_tokens, string_split(tree[2:], '(') as pieces from trees)
)
