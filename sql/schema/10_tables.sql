-- The private tables. Users read them through the views.
-- A column that joins a released table goes last and may be null, since older rows lack it.

create table phrasal_store.format (
    version integer not null,
    checksum bigint  -- of the files in this folder
);

create table phrasal_store.corpora (
    corpus varchar not null,
    punctuation varchar[] not null,  -- the tags that scores on this corpus leave out
    parsed_with varchar,
    head_rules varchar,  -- the text of the file, if one was given
    verbs varchar[],
    labels varchar[],    -- those that its parser could give
    has_dependencies boolean
);

create table phrasal_store.sentences (
    corpus varchar not null,
    sentence integer not null,
    file varchar not null,
    line integer not null,
    tokens varchar[] not null,
    tree varchar not null,
    char_start bigint,
    char_end bigint,
    original_text varchar,
    status varchar,
    written_tree varchar,  -- before its dialect was converted, if it was
    non_tokens integer[],  -- as in phrasal/records.py
    document varchar,      -- null if that is its file
    confidence double,
    part varchar,
    speaker varchar,
    conllu varchar,        -- for dependencies: its comments, and its rows of ten columns between tabs
    text_before varchar    -- for parsed text: what lies between the sentence before it and this one
);

create table phrasal_store.asides (
    corpus varchar not null,
    position integer not null,
    document varchar not null,
    line integer not null,
    kind varchar not null,
    text varchar not null,
    char_start bigint,
    char_end bigint
);

-- Every tree that a corrected sentence has had. After `version`, the columns are as in `sentences`.
create table phrasal_store.versions (
    corpus varchar not null,
    sentence integer,          -- in which it begins now; null if the corpus was replaced by one that lacks it
    version integer not null,  -- 0 for the tree that was loaded
    tokens varchar[] not null, tree varchar not null, written_tree varchar, non_tokens integer[],
    status varchar, confidence double, document varchar not null, char_start bigint,
    correction integer,        -- where `sentence` is null, the same for the versions of one
    conllu varchar,
    position integer,          -- how many tokens of that sentence, or of that correction, are before it
    line integer, char_end bigint, original_text varchar, text_before varchar, part varchar,
    given_part varchar         -- by a person, so that it outlives a load which finds another
);

-- A document is a file, or a row of a table. An older corpus has no rows here.
create table phrasal_store.documents (
    corpus varchar not null,
    position integer not null,
    document varchar not null,
    file varchar not null,
    "row" integer,
    folder varchar not null,
    names varchar[],    -- of its metadata, in lower case
    "values" varchar[], -- as text
    digest varchar,     -- of its text
    path varchar        -- of its file, from the folder of the database
);

-- Every file that was read for a corpus: texts, trees, metadata and head rules.
create table phrasal_store.inputs (
    corpus varchar not null,
    path varchar not null,
    checksum varchar not null
);

create table phrasal_store.metadata_columns (
    corpus varchar not null,
    position integer not null,
    name varchar not null,
    type varchar not null,  -- of those in phrasal/store/metadata.py
    of_rows boolean         -- whether it came in the table that has the texts
);

-- A load of raw text that was stopped, and the sentences that it had parsed.
create table phrasal_store.unfinished_loads (
    corpus varchar not null,
    arguments varchar,
    settings varchar not null  -- JSON
);

-- The columns are as in `sentences`, but `document` is the key that phrasal/corpus/resuming.py gives a text.
create table phrasal_store.unfinished_sentences (
    corpus varchar not null,
    number integer not null,
    tree varchar not null, file varchar not null, line integer not null,
    written_tree varchar, non_tokens integer[], document varchar,
    char_start bigint, char_end bigint, original_text varchar, status varchar, words varchar,
    confidence double, part varchar, speaker varchar, conllu varchar
);

create table phrasal_store.nodes (
    corpus varchar not null,
    sentence integer not null,
    node integer not null,
    parent_node integer,
    span_start integer not null,
    span_end integer not null,
    symbol integer not null,
    left_symbol integer,
    right_symbol integer,
    word varchar
);

create table phrasal_store.productions (
    corpus varchar not null,
    lhs integer not null,
    rhs1 integer,
    rhs2 integer,
    word varchar,
    count double not null
);

create table phrasal_store.feature_codes (
    code integer not null,  -- from 1, with no gaps
    text varchar not null
);

-- The features are those of phrasal/trees/features.py. Most of those that are text are kept as codes.
create table phrasal_store.coded_features (
    corpus varchar not null,
    symbol integer not null,
    node integer not null,  -- the first node with this symbol
    label varchar, kind varchar,
    parent integer, grandparent integer, head varchar, head_tag integer,
    width smallint, parent_width smallint, span smallint, base boolean,
    inside_position integer, outside_position integer, leftmost integer, rightmost integer,
    ends_sentence boolean, temporal boolean,
    heir integer, function varchar, gapped boolean, dominates_verb boolean,
    left_sibling integer, right_sibling integer,
    first_tag integer, last_tag integer, first_word varchar, last_word varchar,
    tag_before integer, tag_after integer,
    parent_head_tag integer, left_sibling_head_tag integer, right_sibling_head_tag integer,
    covers_bracket boolean, top integer,
    -- The children that an intermediate node is still to unpack.
    child1 integer, child2 integer, child3 integer, child4 integer,
    -- Null unless the trees are of dependencies.
    marker_word varchar, head_case varchar, verb_form varchar, inflection varchar, own_tag varchar
);

-- Before format 4 this was the table. Its functions are named in full, since an upgrade must make it whatever
-- macros the file has.
create view phrasal_store.own_features as
select coded_features.* replace (
    texts[parent] as parent, texts[grandparent] as grandparent, texts[head_tag] as head_tag,
    texts[inside_position] as inside_position, texts[outside_position] as outside_position,
    texts[leftmost] as leftmost, texts[rightmost] as rightmost, texts[heir] as heir,
    texts[left_sibling] as left_sibling, texts[right_sibling] as right_sibling, texts[first_tag] as first_tag,
    texts[last_tag] as last_tag, texts[tag_before] as tag_before, texts[tag_after] as tag_after,
    texts[parent_head_tag] as parent_head_tag, texts[left_sibling_head_tag] as left_sibling_head_tag,
    texts[right_sibling_head_tag] as right_sibling_head_tag, texts[top] as top
)
from phrasal_store.coded_features, (select system.main.list(text order by code) as texts from phrasal_store.feature_codes);

-- Storing the aligned features would double the time of a load.
create view phrasal_store.symbols as
with aligned as not materialized (
    select
        corpus, symbol, label, head, head_tag, width, span, base, inside_position, outside_position,
        leftmost, rightmost, ends_sentence, temporal
    from phrasal_store.own_features
)
select * exclude (child1, child2, child3, child4)
from phrasal_store.own_features
where child1 is null
union all by name
select
    own.* exclude (child1, child2, child3, child4),
    a.label as next1, columns(a.* exclude (corpus, symbol, label)) as "next1_\0",
    b.label as next2, columns(b.* exclude (corpus, symbol, label)) as "next2_\0",
    c.label as next3, columns(c.* exclude (corpus, symbol, label)) as "next3_\0",
    d.label as next4, columns(d.* exclude (corpus, symbol, label)) as "next4_\0"
from phrasal_store.own_features as own
join aligned as a on a.corpus = own.corpus and a.symbol = own.child1
left join aligned as b on b.corpus = own.corpus and b.symbol = own.child2
left join aligned as c on c.corpus = own.corpus and c.symbol = own.child3
left join aligned as d on d.corpus = own.corpus and d.symbol = own.child4
where own.child1 is not null;

create table phrasal_store.grammars (
    grammar varchar not null,
    position integer not null,  -- the newest has the highest
    forest varchar,             -- the grammar that this one is a member of
    method varchar not null,
    corpus varchar,             -- null once the corpus is gone: the grammar has its own counts
    options varchar not null,
    word_model varchar not null,
    smoothing double not null,
    start integer,
    log_likelihood double,
    bic double,
    credits varchar,
    -- The tag set of the corpus that it was learned from.
    punctuation varchar[],
    verbs varchar[],
    head_rules varchar,
    has_dependencies boolean
);

create table phrasal_store.categories (
    grammar varchar not null,
    category integer not null,
    name varchar not null,
    label varchar not null,
    hidden boolean not null,
    definition varchar not null,
    lineage integer[] not null
);

create table phrasal_store.partitions (
    grammar varchar not null,
    symbol integer not null,
    category integer not null
);

-- Productions between categories.
create table phrasal_store.counts (
    grammar varchar not null,
    lhs integer not null,
    rhs1 integer,
    rhs2 integer,
    word varchar,
    count double not null
);

-- Only for a grammar that `extract` took from the trees in which these were counted.
create table phrasal_store.whole_counts (
    grammar varchar not null,
    lhs varchar not null,
    rhs varchar[] not null,
    count double not null
);

create table phrasal_store.splits (
    grammar varchar not null,
    step integer not null,
    label varchar not null,
    category varchar not null,
    left_category varchar not null,
    right_category varchar not null,
    feature varchar not null,
    left_values varchar[] not null,
    right_values varchar[] not null,
    gain double not null,  -- as the learner saw it: with rare words as classes, and without held-out sentences
    bic_gain double not null,
    whole_gain double      -- from the view `gains`
);

create table phrasal_store.checkpoints (
    grammar varchar not null,
    splits integer not null,
    f1 double not null,
    chosen boolean not null
);

create table phrasal_store.search_iterations (
    grammar varchar not null,
    iteration integer not null,
    candidates integer not null,
    score double not null,
    categories integer not null,
    nonterminals integer not null,
    seconds double not null
);

-- The first fact of a phrase is always its label.
create table phrasal_store.cues (
    grammar varchar not null,
    facts varchar[] not null,
    "values" varchar[] not null,
    weight float not null,
    purpose varchar,  -- null for brackets, arc, tag, boundary, function, or marking: function tags that a label has had.
                      -- For raw text token, sentence, words, or seen: a token, its tag and its words
    outcome varchar   -- what the weight is for, where there are several
);

create table phrasal_store.networks (
    grammar varchar not null,
    weights blob not null  -- as phrasal/neural/network.py writes them
);

create table phrasal_store.scores (
    grammar varchar not null,
    corpus varchar not null,
    task varchar not null,
    options varchar not null,
    sentences integer not null,
    precision double,
    recall double,
    f1 double,
    exact_match double,
    full_recall double,
    crossing double,
    zero_crossing double,
    tagging double,
    parsed double,
    baseline_f1 double,
    function_f1 double,
    uas double,
    las double,
    features double,
    lemmas double
);

-- A cache of the parser's arrays. Rows of a later layout are ignored, and the grammar compiled afresh.
create table phrasal_store.compiled (
    grammar varchar not null,
    layout integer not null,
    part integer not null,
    bytes blob not null
);
