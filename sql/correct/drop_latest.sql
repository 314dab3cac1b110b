-- The latest version of some sentences, or with $only_first, one that is all that is left of them.
delete from phrasal_store.versions as v
using (
    select sentence, max(version) as version from phrasal_store.versions where corpus = $corpus group by sentence
) as latest
where v.corpus = $corpus and v.sentence = latest.sentence and v.version = latest.version
    and v.sentence in (select sentence from chosen) and (v.version = 0 or not $only_first)
