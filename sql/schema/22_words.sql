-- Which tokens are words, what their lemmas are, and the public view of both.

-- The entries of LemmInflect's dictionary that a corpus needs. phrasal/store/dictionary.py fills it.
create table phrasal_store.dictionary (
    corpus varchar not null,
    form varchar not null,
    class varchar not null,     -- noun, verb, adj or adv
    lemmas varchar[] not null   -- the likeliest first
);

create view phrasal_store.tagged as
select corpus, sentence, span_start as position, word, label as tag
from phrasal_store.plain_nodes
where word is not null;

-- Whether a corpus has the Penn Treebank's tags, and its labels of phrases. Every treebank adds a few of its own.
create view phrasal_store.penn_likeness as
select
    corpus, kind, sum(case when is_penn then symbols else 0 end) >= 0.9 * sum(symbols) as is_penn,
    list(label order by symbols desc, label) filter (not is_penn) as others
from (
    select
        corpus, kind, label, count(*) as symbols,
        regexp_full_match(label, case kind
            when 'tag' then '\W+|-[LR][RSC]B-|ADD|AFX|AUXG?|BES|CC|CD|DT|EX|FW|GW|HVS|HYPH|IN|JJ[RS]?|LS|MD|NFP|NNP?S?|'
                || 'PDT|POS|PRP\$?|RB[RS]?|RP|SU|SYM|TO|UH|VB[DGNPZ]?|WDT|WP\$?|WRB|XX'
            else 'ROOT|(WH)?(ADJP|ADVP|NP|PP)|CONJP|FRAG|INTJ|LST|NAC|NML|NX|PRN|PRT|QP|RRC|S|SBARQ?|SINV|SQ|UCP|VP|X|'
                || 'EDITED|CAPTION|CIT|HEADING|TITLE'
        end) as is_penn
    from phrasal_store.own_features
    where kind <> 'intermediate'
    group by corpus, kind, label
)
group by corpus, kind;

-- A word has a letter or a digit, or is read aloud as a word. One that a hyphen joins to the word before is not
-- counted again. Raw text shows which hyphens join, and a treebank tells by their tag. Nor is the second part of a word
-- that a historical corpus has cut, as in "hundur$ $inn".
create view phrasal_store.counted_words as
select
    t.*,
    joined.position is null and t.tag not in ('$', 'NFP') and not regexp_matches(t.word, '^\$\pL')
        and (regexp_matches(t.word, '[\pL\pN%&]') and t.word not like '-__B-' or t.tag = 'POS') as is_word
from phrasal_store.tagged as t
left join (
    select h.corpus, h.sentence, h.position + 1 as position
    from phrasal_store.tagged as h
    join phrasal_store.sentences as s on s.corpus = h.corpus and s.sentence = h.sentence
    where h.word in ('-', '‐', '‑', '–') and h.position > 0
        and regexp_matches(s.tokens[h.position], '[\pL\pN%]') and s.tokens[h.position] not like '-__B-'
        and coalesce(
            contains(s.original_text, s.tokens[h.position] || h.word || s.tokens[h.position + 2]), h.tag = 'HYPH'
        )
) as joined on joined.corpus = t.corpus and joined.sentence = t.sentence and joined.position = t.position;

-- The lemmas that a treebank writes, in the ways of phrasal/formats/treebanks/dialects.py: after the word, in a
-- note on its tag, or in a node beside (ORTHO word). A piece is what follows an opening bracket.
create view phrasal_store.written_lemmas as
select corpus, sentence, position, min(lemma) as lemma
from (
    select
        p.corpus, p.sentence, p.position,
        case
            when label = 'LEMMA' and not is_token then leaf
            when not is_token then null
            when starts_with(leaf, s.tokens[position + 1] || '-') or starts_with(leaf, s.tokens[position + 1] || '_')
            then substr(leaf, length(s.tokens[position + 1]) + 2)
            when contains(label, '##') then regexp_extract(label, '(?:##|\|)lem(?:ma)?=(.[^|]*?)(?:\||##$)', 1)
            when contains(label, ':') then regexp_extract(label, '^[^:]+:[^:]+:([^:]+):', 1)
        end as lemma
    from (
        select
            corpus, sentence, label, leaf, is_token,
            (sum(is_token::integer) over (partition by corpus, sentence order by place))::integer - 1 as position
        from (
            select
                corpus, sentence, place, split_part(piece, ' ', 1) as label,
                split_part(split_part(piece, ')', 1), ' ', 2) as leaf,
                label = 'ORTHO' or list_contains(non_tokens, place) is not true as is_token
            from (
                select corpus, sentence, non_tokens, unnest(pieces) as piece, unnest(range(len(pieces)))::integer as place
                from (
                    select corpus, sentence, non_tokens, string_split(written_tree[2:], '(') as pieces
                    from phrasal_store.sentences
                    where written_tree is not null
                )
            )
            where contains(piece, ')')
        )
    ) as p
    join phrasal_store.sentences as s on s.corpus = p.corpus and s.sentence = p.sentence
)
where lemma <> ''
group by corpus, sentence, position;

-- The words of a corpus of dependencies. Its trees lack their lemmas and features, and have no arcs that cross.
create view phrasal_store.conllu_words as
select
    corpus, sentence, position - 1 as position, form as word,
    case when lemma <> '_' or form = '_' then lemma end as lemma, tag, nullif(features, '_') as features,
    nullif(relation, '_') as relation, nullif(head, 0) - 1 as head_position
from phrasal_store.conllu_rows;

-- For each distinct word and tag. The tag says which of the dictionary's entries is meant, and whether a word that
-- the dictionary lacks has an ending to lose. Of a word with hyphens, only the last part is inflected.
create view phrasal_store.english_lemmas as
select
    w.corpus, w.word, w.tag,
    case when w.spelling = 'i' then 'I' when w.tag like 'NNP%' or w.word like '-__B-' then w.word else coalesce(own.lemma, w.start || case
        when w.class is null or (not w.is_inflected and list_contains(d.lemmas, w.form)) then w.form
        when d.lemmas is not null then d.lemmas[1]
        when not w.is_inflected then w.form
        when regexp_matches(w.form, '..ie[sdr]$|..iest$') and w.tag <> 'NNS' or regexp_matches(w.form, '..[^aeiou]ies$')
        then regexp_replace(w.form, 'ie(st|.)$', 'y')
        when w.tag = 'NNS' and w.form like '%men' then regexp_replace(w.form, 'men$', 'man')
        when w.tag in ('NNS', 'VBZ') then regexp_replace(w.form, '(ss|x|zz|[cs]h)es$|([^''s])''?s$', '\1\2')
        when regexp_matches(w.form, '(bb|dd|gg|mm|nn|pp|rr|tt)(ed|ing|er|est)$')
        then regexp_replace(w.form, '.(ed|ing|er|est)$', '')
        when regexp_matches(w.form, '([^aeiou](at|[aiou][dkmb]|ul|in|ur|ir)|[cgsuvz]|[bcdfgkptz]l)(ed|ing)$')
            and not regexp_matches(w.form, '(ss|ng|zz)(ed|ing)$')
        then regexp_replace(w.form, '(ed|ing)$', 'e')
        when w.class = 'verb' then regexp_replace(w.form, '(..)(ed|ing)$', '\1')
        else regexp_replace(w.form, '(..)(er|est)$', '\1')
    end) end as lemma
from (
    select
        corpus, word, tag, replace(lower(word), '’', '''') as spelling, regexp_extract(spelling, '[^-]*$') as form,
        regexp_extract(spelling, '^.*-') as start,
        case
            when tag in ('NN', 'NNS') then 'noun'
            when tag like 'VB%' or tag in ('AUX', 'AUXG', 'BES') then 'verb'
            when tag in ('JJR', 'JJS') then 'adj'
            when tag in ('RBR', 'RBS') then 'adv'
        end as class,
        tag not in ('NN', 'VB', 'VBP') as is_inflected
    from (select distinct corpus, word, tag from phrasal_store.tagged)
) as w
left join phrasal_store.dictionary as d on d.corpus = w.corpus and d.form = w.form and d.class = w.class
-- Contractions, with their apostrophes or without, and the common forms for which the dictionary's first lemma is the
-- rarer one. Any tag of a verb is VB here, since parsers confuse them.
left join (values
    ('nt', 'RB', 'not'), ('n', 'RB', 'not'), ('t', 'RB', 'not'), ('ca', 'MD', 'can'), ('wo', 'MD', 'will'),
    ('sha', 'MD', 'shall'), ('ll', 'MD', 'will'), ('d', 'MD', 'would'), ('d', 'VB', 'have'), ('s', 'HVS', 'have'),
    ('ve', 'VB', 'have'), ('m', 'VB', 'be'), ('re', 'VB', 'be'), ('s', 'VB', 'be'), ('ai', 'VB', 'be'),
    ('du', 'VB', 'do'), ('gon', 'VB', 'go'), ('wan', 'VB', 'want'), ('lem', 'VB', 'let'), ('gim', 'VB', 'give'),
    ('na', 'TO', 'to'), ('ta', 'TO', 'to'), ('s', 'PRP', 'us'), ('em', 'PRP', 'them'), ('t', 'PRP', 'it'),
    ('ya', 'PRP', 'you'), ('y', 'PRP', 'you'), ('u', 'PRP', 'you'), ('ur', 'PRP$', 'your'), ('its', 'PRP$', 'its'),
    ('tis', 'VB', 'be'), ('twas', 'VB', 'be'), ('leaves', 'NNS', 'leaf')
) as own(spelling, tag, lemma)
    on own.spelling = replace(w.spelling, '''', '') and own.tag = case when w.class = 'verb' then 'VB' else w.tag end
join phrasal_store.penn_likeness as p on p.corpus = w.corpus and p.kind = 'tag' and p.is_penn;

create view phrasal_store.lemmas as
select
    t.corpus, t.sentence, t.position, t.word, t.tag, coalesce(written.lemma, english.lemma) as lemma,
    coalesce(written.form, t.word) as form  -- a tree cannot hold a plain space or a round bracket
from phrasal_store.tagged as t
left join (
    select *, null::varchar as form from phrasal_store.written_lemmas
    union all
    select corpus, sentence, position, lemma, word from phrasal_store.conllu_words
) as written
    on written.corpus = t.corpus and written.sentence = t.sentence and written.position = t.position
left join phrasal_store.english_lemmas as english
    on english.corpus = t.corpus and english.word = t.word and english.tag = t.tag;

-- A released view or column is never removed or renamed.
create view main.words as
select
    w.corpus, w.sentence, w.position, l.form as word, w.tag, l.lemma, w.is_word,
    d.depth, d.yngve, d.frazier, d.opens, d.closes
from phrasal_store.counted_words as w
join phrasal_store.lemmas as l on l.corpus = w.corpus and l.sentence = w.sentence and l.position = w.position
join phrasal_store.depths as d on d.corpus = w.corpus and d.sentence = w.sentence and d.position = w.position;

comment on view main.words is 'One row for each token, with its lemma and its depth in the tree.';
comment on column main.words.corpus is 'The corpus.';
comment on column main.words.sentence is 'The number of the sentence in the corpus.';
comment on column main.words.position is 'Its place in the sentence, counted from 0, as span_start is.';
comment on column main.words.word is 'The token, as it is written.';
comment on column main.words.tag is 'Its part of speech.';
comment on column main.words.lemma is 'The treebank''s own, or else an English one if the corpus has Penn''s tags. Otherwise null.';
comment on column main.words.is_word is 'Whether it counts as a word. Punctuation does not, and of well-known only the first part does.';
comment on column main.words.depth is 'How many phrases are above it, without the root.';
comment on column main.words.yngve is 'Yngve''s depth: how many later sisters it and the phrases above it have.';
comment on column main.words.frazier is 'Frazier''s score: 1 for each phrase that opens here, and 1.5 for a clause.';
comment on column main.words.opens is 'How many phrases begin with it.';
comment on column main.words.closes is 'How many phrases end with it.';
