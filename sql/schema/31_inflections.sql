-- What a grammar of dependencies knows of lemmas and features. phrasal/model/morphology.py says how it is used.

create table phrasal_store.inflections (
    grammar varchar not null,
    word varchar not null,
    tag varchar not null,
    lemma varchar not null,
    own_tag varchar not null,
    features varchar not null,
    count double not null
);

create table phrasal_store.inflection_contexts (
    grammar varchar not null,
    tag varchar not null,
    own_tag varchar not null,
    features varchar not null,
    context varchar not null,
    count double not null
);

create view main.inflections as
select
    grammar, word, tag, nullif(lemma, '_') as lemma, nullif(own_tag, '_') as own_tag,
    nullif(features, '_') as features, count
from phrasal_store.inflections;

comment on view main.inflections is 'For a grammar of dependencies, one row for each way in which its treebank analyses a word.';
comment on column main.inflections.grammar is 'The grammar.';
comment on column main.inflections.word is 'The word, as it is written.';
comment on column main.inflections.tag is 'Its part of speech.';
comment on column main.inflections.lemma is 'Its lemma.';
comment on column main.inflections.own_tag is 'The treebank''s finer tag, from the column XPOS.';
comment on column main.inflections.features is 'Such as Gender=Fem|Number=Plur.';
comment on column main.inflections.count is 'How often it was analysed so.';
