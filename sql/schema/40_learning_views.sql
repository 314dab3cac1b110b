-- The public views of how grammars were learned. A released view or column is never removed or renamed.

create view main.splits as
select grammar, step, label, category, feature, left_values, right_values, gain, bic_gain, left_category, right_category
from phrasal_store.splits;

comment on view main.splits is 'One row for each split of a clustered grammar.';
comment on column main.splits.grammar is 'The grammar. A forest''s members are name/1, name/2 and so on.';
comment on column main.splits.step is 'Its place in the order of splits, from 1.';
comment on column main.splits.label is 'The treebank''s label.';
comment on column main.splits.category is 'The category that was split.';
comment on column main.splits.feature is 'The feature that split it.';
comment on column main.splits.left_values is 'The values that went left, the commonest first.';
comment on column main.splits.right_values is 'The other values that were seen. Unseen ones go right too.';
comment on column main.splits.gain is 'The rise in log likelihood.';
comment on column main.splits.bic_gain is 'The fall in the recipe''s BIC.';
comment on column main.splits.left_category is 'The new category with left_values.';
comment on column main.splits.right_category is 'The other new category.';

create view main.feature_use as
select grammar, label, feature, count(*) as splits, sum(gain) as gain
from phrasal_store.splits
group by grammar, label, feature;

comment on view main.feature_use is 'Which feature split which label.';
comment on column main.feature_use.grammar is 'The grammar. A forest''s members are name/1, name/2 and so on.';
comment on column main.feature_use.label is 'The treebank''s label.';
comment on column main.feature_use.feature is 'The feature.';
comment on column main.feature_use.splits is 'How many times.';
comment on column main.feature_use.gain is 'Their total rise in log likelihood.';

create view main.checkpoints as
select grammar, splits, f1, chosen
from phrasal_store.checkpoints;

comment on view main.checkpoints is 'The learning curve of a clustered grammar.';
comment on column main.checkpoints.grammar is 'The grammar. A forest''s members are name/1, name/2 and so on.';
comment on column main.checkpoints.splits is 'How many splits had been made.';
comment on column main.checkpoints.f1 is 'On the tuning sentences, without cues. For dependencies it is the LAS.';
comment on column main.checkpoints.chosen is 'Whether this is the grammar that was kept.';

create view main.search_iterations as
select grammar, iteration, candidates, score, categories, nonterminals, seconds
from phrasal_store.search_iterations;

comment on view main.search_iterations is 'The course of `learn partition`.';
comment on column main.search_iterations.grammar is 'The grammar that it gave.';
comment on column main.search_iterations.iteration is '0 is the Max Grammar.';
comment on column main.search_iterations.candidates is 'How many new partitions were scored.';
comment on column main.search_iterations.score is 'The best partition''s F1 on the tuning sentences, or for dependencies its LAS.';
comment on column main.search_iterations.categories is 'Its size.';
comment on column main.search_iterations.nonterminals is 'The same without tags and intermediate categories.';
comment on column main.search_iterations.seconds is 'Since the search began.';
