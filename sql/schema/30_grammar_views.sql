-- The public views of grammars. A released view or column is never removed or renamed.

create view main.grammars as
with sizes as (
    select grammar, count(distinct lhs) as categories, count(*) filter (word is null) as rules
    from phrasal_store.counts
    group by grammar
), totals as (
    select unnest([grammar, forest]) as grammar, categories, rules
    from sizes
    join phrasal_store.grammars using (grammar)
)
select
    grammar, method, corpus, options,
    sum(categories)::bigint as categories, sum(rules)::bigint as rules,
    log_likelihood, bic, forest, credits
from phrasal_store.grammars
join totals using (grammar)
group by grammar, method, corpus, options, log_likelihood, bic, forest, credits, position
order by position;

comment on view main.grammars is 'One row for each grammar, and for each member of a forest.';
comment on column main.grammars.grammar is 'Its name.';
comment on column main.grammars.method is 'The `learn` command that made it, or import.';
comment on column main.grammars.corpus is 'The corpus that it was learned from, or the first of several; null once that is dropped or replaced.';
comment on column main.grammars.options is 'Its options, as JSON.';
comment on column main.grammars.categories is 'How many it has, with tags and intermediate ones. For a forest, the sum over members.';
comment on column main.grammars.rules is 'How many binarized rules it has, without the lexicon.';
comment on column main.grammars.log_likelihood is 'Of its training trees, unsmoothed, as a natural logarithm.';
comment on column main.grammars.bic is '-2 log_likelihood, plus ln(nodes) for each free parameter.';
comment on column main.grammars.forest is 'The forest that it is a member of.';
comment on column main.grammars.credits is 'Whose treebanks it was learned from, and their licences, if that was recorded.';

create view main.categories as
select
    c.grammar, c.name as category, c.label, n.count, c.definition, c.hidden as intermediate,
    s.summary, coalesce(d.full_definition, c.definition) as full_definition
from phrasal_store.categories as c
join (select grammar, lhs, sum(count) as count from phrasal_store.counts group by grammar, lhs) as n
    on n.grammar = c.grammar and n.lhs = c.category
left join phrasal_store.summaries as s on s.grammar = c.grammar and s.category = c.category
left join phrasal_store.full_definitions as d on d.grammar = c.grammar and d.category = c.category;

comment on view main.categories is 'One row for each category.';
comment on column main.categories.grammar is 'The grammar. A forest''s members are name/1, name/2 and so on.';
comment on column main.categories.category is 'Its name.';
comment on column main.categories.label is 'The treebank''s label.';
comment on column main.categories.count is 'How many training nodes it has. `cluster --paper` counts each tree twice.';
comment on column main.categories.definition is 'Which nodes of the label it holds. Long lists are cut to the commonest values.';
comment on column main.categories.intermediate is 'Whether its nodes come from binarization.';
comment on column main.categories.summary is 'What is most distinctive of it, and examples, in at most 80 characters. It tells what is typical, not what is required. An example after "like" is made up of common words.';
comment on column main.categories.full_definition is 'The definition, with every value of its splits. That of a merged category stays as it was written.';

create view phrasal_store.estimates as
select *, count / sum(count) over (partition by grammar, lhs) as probability
from phrasal_store.counts;

create view main.rules as
select
    e.grammar, parent.label, parent.name as lhs,
    case when e.rhs2 is null then [one.name] else [one.name, two.name] end as rhs,
    e.count, e.probability
from phrasal_store.estimates as e
join phrasal_store.categories as parent on parent.grammar = e.grammar and parent.category = e.lhs
join phrasal_store.categories as one on one.grammar = e.grammar and one.category = e.rhs1
left join phrasal_store.categories as two on two.grammar = e.grammar and two.category = e.rhs2;

comment on view main.rules is 'One row for each binarized rule. The view whole_rules has them as they were before.';
comment on column main.rules.grammar is 'The grammar. A forest''s members are name/1, name/2 and so on.';
comment on column main.rules.label is 'The label of the left-hand side.';
comment on column main.rules.lhs is 'The category that is rewritten.';
comment on column main.rules.rhs is 'Its one or two children.';
comment on column main.rules.count is 'How often the rule was seen. `cluster --paper` counts each tree twice.';
comment on column main.rules.probability is 'P(rhs | lhs), unsmoothed. With the lexicon, a category sums to 1.';

create view main.lexicon as
select e.grammar, c.label, c.name as category, e.word, e.count, e.probability
from phrasal_store.estimates as e
join phrasal_store.categories as c on c.grammar = e.grammar and c.category = e.lhs
where e.word is not null;

comment on view main.lexicon is 'One row for each word of each category.';
comment on column main.lexicon.grammar is 'The grammar. A forest''s members are name/1, name/2 and so on.';
comment on column main.lexicon.label is 'The part of speech.';
comment on column main.lexicon.category is 'Its category.';
comment on column main.lexicon.word is 'The word.';
comment on column main.lexicon.count is 'How often it was seen there. `cluster --paper` counts each tree twice.';
comment on column main.lexicon.probability is 'P(word | category), unsmoothed.';

create view phrasal_store.named_symbols as
select g.grammar, g.corpus, p.symbol, c.name as category, c.hidden
from phrasal_store.grammars as g
join phrasal_store.partitions as p on p.grammar = g.grammar
join phrasal_store.categories as c on c.grammar = p.grammar and c.category = p.category;

create view main.node_categories as
select s.grammar, n.corpus, n.sentence, n.node, s.category, n.span_start, n.span_end
from phrasal_store.named_symbols as s
join phrasal_store.nodes as n on n.corpus = s.corpus and n.symbol = s.symbol;

comment on view main.node_categories is 'The category that a grammar gives each node of its training corpus. Of several corpora, only the first is here.';
comment on column main.node_categories.grammar is 'The grammar. A forest''s members are name/1, name/2 and so on.';
comment on column main.node_categories.corpus is 'The corpus.';
comment on column main.node_categories.sentence is 'The number of the sentence in the corpus.';
comment on column main.node_categories.node is 'As in the view nodes.';
comment on column main.node_categories.category is 'Its category.';
comment on column main.node_categories.span_start is 'The first token, counted from 0.';
comment on column main.node_categories.span_end is 'The token after the last.';

create view main.cues as
select grammar, "values"[1] as label, facts[2:] as facts, "values"[2:] as "values", weight
from phrasal_store.cues
where purpose is null;

comment on view main.cues is 'What a bracket''s surroundings add to its log odds in the decoder `cues`.';
comment on column main.cues.grammar is 'The grammar or the forest.';
comment on column main.cues.label is 'The bracket''s label.';
comment on column main.cues.facts is 'What else the cue tests, such as word_before.';
comment on column main.cues."values" is 'What each fact must be. Empty is nothing there, and <rare …> a shape and ending of rare words.';
comment on column main.cues.weight is 'Positive if the parser misses such brackets, negative if it invents them.';

create view main.arc_cues as
select grammar, facts, "values", weight
from phrasal_store.cues
where purpose = 'arc';

comment on view main.arc_cues is 'What the two words of a dependency arc, and their surroundings, add to its log odds.';
comment on column main.arc_cues.grammar is 'The grammar or the forest.';
comment on column main.arc_cues.facts is 'What the cue tests. label is the relation, head_word the dependent, and parent_head_word the word that governs it.';
comment on column main.arc_cues."values" is 'What each fact must be, as in the view cues.';
comment on column main.arc_cues.weight is 'Positive if the parser misses such arcs, negative if it invents them.';

create view main.tag_cues as
select grammar, "values"[1] as tag, facts[2:] as facts, "values"[2:] as "values", weight
from phrasal_store.cues
where purpose = 'tag';

comment on view main.tag_cues is 'What a word and its neighbours add to the log odds of its tag, in a grammar of dependencies.';
comment on column main.tag_cues.grammar is 'The grammar or the forest.';
comment on column main.tag_cues.tag is 'The tag that is weighed.';
comment on column main.tag_cues.facts is 'What else the cue tests. first_word is the word itself, and first_tag its likeliest tag before any cue.';
comment on column main.tag_cues."values" is 'What each fact must be, as in the view cues.';
comment on column main.tag_cues.weight is 'Positive if the tag is likelier there.';

create view main.boundary_cues as
select grammar, outcome as boundary, facts, "values", weight
from phrasal_store.cues
where purpose = 'boundary';

comment on view main.boundary_cues is 'What a token''s surroundings add to the log odds that a phrase begins or ends with it.';
comment on column main.boundary_cues.grammar is 'The grammar or the forest.';
comment on column main.boundary_cues.boundary is 'Such as "begins 4 or more": a phrase or intermediate node of that many tokens.';
comment on column main.boundary_cues.facts is 'What the cue tests. first_word and first_tag are the token''s own, and a tag is the word''s commonest.';
comment on column main.boundary_cues."values" is 'What each fact must be, as in the view cues.';
comment on column main.boundary_cues.weight is 'Positive if such a phrase is likelier there.';

create view main.function_cues as
select grammar, "values"[1] as label, outcome as function, facts[2:] as facts, "values"[2:] as "values", weight
from phrasal_store.cues
where purpose = 'function';

comment on view main.function_cues is 'What a phrase''s place in its tree adds to the log odds that it has a function tag.';
comment on column main.function_cues.grammar is 'The grammar or the forest.';
comment on column main.function_cues.label is 'The phrase''s label.';
comment on column main.function_cues.function is 'One tag, such as SBJ.';
comment on column main.function_cues.facts is 'What else the cue tests. A forest''s categories are those of its first member.';
comment on column main.function_cues."values" is 'What each fact must be, as in the view cues.';
comment on column main.function_cues.weight is 'Positive if the tag is likelier there.';

create view main.text_cues as
select grammar, purpose, facts, "values", weight
from phrasal_store.cues
where purpose in ('token', 'sentence', 'words');

comment on view main.text_cues is 'How a grammar of dependencies cuts raw text: what a place''s surroundings add to some log odds.';
comment on column main.text_cues.grammar is 'The grammar or the forest.';
comment on column main.text_cues.purpose is 'That a token ends here, that a sentence does, or that a token stands for certain words.';
comment on column main.text_cues.facts is 'What the cue tests. text-1 is the piece of text before the place, and text+1 that after it.';
comment on column main.text_cues."values" is 'What each fact must be. Texts are in small letters, with 0 for any digit.';
comment on column main.text_cues.weight is 'Positive if that is likelier there.';

create view main.scores as
select
    grammar, corpus, task, precision, recall, f1, exact_match, full_recall, crossing, zero_crossing,
    tagging, parsed, baseline_f1, sentences, options, function_f1, uas, las, features, lemmas
from phrasal_store.scores;

comment on view main.scores is 'The latest result of `test` for each grammar, corpus, task and options.';
comment on column main.scores.grammar is 'The grammar. A forest''s members are name/1, name/2 and so on.';
comment on column main.scores.corpus is 'The corpus that was parsed.';
comment on column main.scores.task is 'parse, np-chunk or np-identify.';
comment on column main.scores.precision is 'Labelled, in percent.';
comment on column main.scores.recall is 'Labelled, in percent.';
comment on column main.scores.f1 is 'Their harmonic mean.';
comment on column main.scores.exact_match is 'The percentage of sentences with exactly the right brackets.';
comment on column main.scores.full_recall is 'The percentage of sentences with all the right brackets.';
comment on column main.scores.crossing is 'Crossing brackets for each sentence.';
comment on column main.scores.zero_crossing is 'The percentage of sentences with none.';
comment on column main.scores.tagging is 'The percentage of right tags.';
comment on column main.scores.parsed is 'The percentage of sentences that the grammar parsed with no fallback to another.';
comment on column main.scores.baseline_f1 is 'For a task on noun phrases, the F1 of the chunk-tag baseline.';
comment on column main.scores.sentences is 'How many were scored.';
comment on column main.scores.options is 'Those given to `test`, as JSON.';
comment on column main.scores.function_f1 is 'The F1 of single function tags, on the brackets that are right.';
comment on column main.scores.uas is 'For dependencies, the percentage of words with the right head. The scores of brackets are then null.';
comment on column main.scores.las is 'For dependencies, the percentage of words with the right head and relation.';
comment on column main.scores.features is 'For dependencies, the percentage of words with the right universal features.';
comment on column main.scores.lemmas is 'For dependencies, the percentage of words with the right lemma.';
