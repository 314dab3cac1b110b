-- The words of a corpus of dependencies, with their columns as CoNLL-U writes them: what is not known is `_`.
-- Here `position` and `head` count from 1, and the root's head is 0.
create view phrasal_store.conllu_rows as
select
    corpus, sentence, cells[1]::integer as position, cells[2] as form, cells[3] as lemma,
    coalesce(nullif(cells[4], '_'), nullif(cells[5], '_'), 'X') as tag, cells[5] as own_tag, cells[6] as features,
    try_cast(cells[7] as integer) as head, cells[8] as relation
from (
    select corpus, sentence, string_split(line, chr(9)) as cells
    from (
        select corpus, sentence, unnest(string_split(conllu, chr(10))) as line
        from phrasal_store.sentences
        where conllu is not null
    )
    where regexp_matches(line, '^[0-9]+\t')
);
