-- The private tables. Users read them through the views of views.sql.
create schema phrasal_store;

create table phrasal_store.format (version integer not null);

create table phrasal_store.corpora (
    corpus varchar not null,
    punctuation varchar[] not null  -- the tags that scores on this corpus leave out
);

create table phrasal_store.sentences (
    corpus varchar not null,
    sentence integer not null,
    file varchar not null,
    line integer not null,
    tokens varchar[] not null,
    tree varchar not null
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

-- `node` is the first node with the symbol. The features are those of phrasal/treebank/features.py.
create temp table own_features (
    label varchar, parent varchar, grandparent varchar, head varchar, head_tag varchar,
    width smallint, parent_width smallint, span smallint, base boolean,
    inside_position varchar, outside_position varchar, leftmost varchar, rightmost varchar,
    ends_sentence boolean, temporal boolean
);
create table phrasal_store.symbols as
with aligned as (select * exclude (parent, grandparent, parent_width) from own_features)
select
    ''::varchar as corpus, 0::integer as symbol, 0::integer as node, ''::varchar as kind,
    own.*,
    ''::varchar as heir, ''::varchar as function, false as gapped, false as dominates_verb,
    ''::varchar as left_sibling, ''::varchar as right_sibling,
    ''::varchar as first_tag, ''::varchar as last_tag,
    next1.label as next1, columns(next1.* exclude (label)) as "next1_\0",
    next2.label as next2, columns(next2.* exclude (label)) as "next2_\0",
    next3.label as next3, columns(next3.* exclude (label)) as "next3_\0",
    next4.label as next4, columns(next4.* exclude (label)) as "next4_\0"
from own_features as own, aligned as next1, aligned as next2, aligned as next3, aligned as next4;
drop table own_features;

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
    bic double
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
    gain double not null,
    bic_gain double not null
);

create table phrasal_store.checkpoints (
    grammar varchar not null,
    splits integer not null,
    f1 double not null,
    chosen boolean not null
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
    parsed double
);

-- A cache of the parser's arrays. Rows of another layout are ignored, and the grammar compiled afresh.
create table phrasal_store.compiled (
    grammar varchar not null,
    layout integer not null,
    part integer not null,
    bytes blob not null
);

insert into phrasal_store.format values (1);
