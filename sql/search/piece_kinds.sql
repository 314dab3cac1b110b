-- Most pieces recur, so each is read once, and the sorts of written.sql move only numbers.
select
    piece, (row_number() over ())::integer as kind, length(piece)::integer + 1 as size,
    split_part(piece, ')', 1) as inside, length(inside)::integer as width,
    split_part(inside, ' ', 1) as label, split_part(inside, ' ', 2) as word,
    (word <> '')::integer as words, (word <> '' and label <> '-NONE-')::integer as tokens,
    (length(piece) - length(replace(piece, ')', '')))::integer as closings
from (select distinct piece from pieces)
