-- How the words of each tag and ending are analysed. A word counts once, since new words are like rare ones.
-- Its lemma is what is left without `prefix` and `suffix`, and then `added`.
with cased as (
    select *, lemma = lower(lemma) as lowers, if(lowers, lower(word), word) as form,
        count / sum(count) over (partition by word, tag) as share
    from inflections
),
stemmed as (
    select * exclude (size), max(size) as stem_size
    from (
        select * exclude (size), if(contains(form, left(lemma, size)) and (size > 2 or form ^@ left(lemma, size)), size, 0) as size
        from (select *, unnest(range(length(lemma) + 1)) as size from cased)
    )
    group by all
),
edits as (
    select
        word, tag, own_tag, features, share, lowers, instr(form, left(lemma, stem_size)) - 1 as start,
        if(lemma = '_', '', left(form, start)) as prefix,
        if(lemma = '_', '', substr(form, start + stem_size + 1)) as suffix,
        if(lemma = '_', null, substr(lemma, stem_size + 1)) as added
    from stemmed
),
counted as (
    select
        tag, word <> lower(word) as has_capital, right(lower(word), size) as ending, own_tag, features, lowers,
        prefix, suffix, added, round(sum(round(share * 1000)) / 1000, 3) as count
    from (select *, unnest(range(least(length(word), $longest) + 1)) as size from edits)
    group by all
),
-- A longer ending can add nothing to one that has a single analysis.
open as (select tag, has_capital, ending from counted group by all having count(*) > 1)
select * exclude (rank)
from (
    select *, row_number() over (
        partition by tag, has_capital, ending order by count desc, own_tag, features, lowers, prefix, suffix, added
    ) as rank
    from counted as c
    where ending = '' or exists (
        from open as o where o.tag = c.tag and o.has_capital = c.has_capital and o.ending = c.ending[2:]
    )
)
where rank <= $most
order by tag, has_capital, ending, rank
