-- The public views of how grammars were learned. A released view or column is never removed or renamed.

-- What each split adds to the log likelihood of the grammar's own counts, wherever that is not yet stored.
-- Split n makes the categories 2n - 1 and 2n, so a lineage says what a category was at each step.
-- The sum is in fixed point, so that it does not depend on the order of rows.
create view phrasal_store.gains as
select grammar, step, sum(sign * (1e9 * count * ln(count))::hugeint) / 1e9 as gain
from (
    select grammar, step, 1 - 2 * ((grouping(lhs) + grouping(word)) % 2) as sign, sum(count) as count
    from (
        select
            *,
            case when lhs >= 2 * step - 1 then 2 * step else lhs end as old_lhs,
            case when rhs1 >= 2 * step - 1 then 2 * step else rhs1 end as old_rhs1,
            case when rhs2 >= 2 * step - 1 then 2 * step else rhs2 end as old_rhs2
        from (
            select
                grammar, step, word, count,
                list_max(list_filter(of_lhs, lambda made: made <= 2 * step)) as lhs,
                list_max(list_filter(of_rhs1, lambda made: made <= 2 * step)) as rhs1,
                list_max(list_filter(of_rhs2, lambda made: made <= 2 * step)) as rhs2
            from (
                select
                    n.grammar, n.word, n.count, parent.lineage as of_lhs, one.lineage as of_rhs1, two.lineage as of_rhs2,
                    unnest(list_distinct(list_transform(
                        flatten([parent.lineage[2:], one.lineage[2:], two.lineage[2:]]), lambda made: (made + 1) // 2
                    ))) as step
                from phrasal_store.counts as n
                join phrasal_store.categories as parent on parent.grammar = n.grammar and parent.category = n.lhs
                left join phrasal_store.categories as one on one.grammar = n.grammar and one.category = n.rhs1
                left join phrasal_store.categories as two on two.grammar = n.grammar and two.category = n.rhs2
                where n.grammar in (select grammar from phrasal_store.splits where whole_gain is null)
            )
        )
    )
    -- The likelihood is the sum of n ln n over rules, less that over left-hand sides: after the split, and before.
    group by grammar, step, grouping sets (
        (lhs, rhs1, rhs2, word), (old_lhs, old_rhs1, old_rhs2, word), (lhs), (old_lhs)
    )
)
group by grammar, step;

create view main.splits as
select
    grammar, step, label, category, feature, left_values, right_values, coalesce(whole_gain, gains.gain) as gain, bic_gain,
    left_category, right_category
from phrasal_store.splits
left join phrasal_store.gains using (grammar, step)
order by grammar, step;

comment on view main.splits is 'One row for each split of a clustered grammar.';
comment on column main.splits.grammar is 'The grammar. A forest''s members are name/1, name/2 and so on.';
comment on column main.splits.step is 'Its place in the order of splits, from 1.';
comment on column main.splits.label is 'The treebank''s label.';
comment on column main.splits.category is 'The category that was split.';
comment on column main.splits.feature is 'The feature that split it.';
comment on column main.splits.left_values is 'The values that went left, the commonest first.';
comment on column main.splits.right_values is 'The other values that were seen. Unseen ones go right too.';
comment on column main.splits.gain is 'The rise in the log likelihood that the view grammars has: that of all the training trees, with their words as they are.';
comment on column main.splits.bic_gain is 'The fall in the recipe''s BIC, by which the learner chose it. That is on the trees that were not held out, with rare words as classes.';
comment on column main.splits.left_category is 'The new category with left_values.';
comment on column main.splits.right_category is 'The other new category.';

create view main.feature_use as
select grammar, label, feature, count(*) as splits, sum(coalesce(whole_gain, gains.gain)) as gain
from phrasal_store.splits
left join phrasal_store.gains using (grammar, step)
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
