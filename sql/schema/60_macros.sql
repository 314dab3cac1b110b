-- The public macros. They use neither `if` nor `with`, which some older clients cannot read in a stored macro.
--
-- DuckDB pastes an argument in as it is written, so wherever a table is in sight, its columns would capture the
-- caller's. Each macro therefore takes their values from the row `given`, which comes first and sees none.
-- The answer is a subquery of that row, and a table is that as a list, so that no plan can skip the checks.

-- An intermediate category has no whole rules, and so keeps its own.
create view phrasal_store.expansions as
select
    grammar, lhs as category, rhs, null::varchar as word, count, probability, true as is_whole_rule,
    case when rhs is null then
        'the whole rules of ''' || lhs || ''' in ''' || grammar || ''' are unknown, since its training trees are not all here with '
        || 'their categories. The view rules has the binarized ones, whose entropy is -sum(probability * log2(probability)) for each lhs. '
        || 'For the whole rules of a corpus, such as text that this grammar parsed, group the view phrases by label and children'
    end as fault
from main.whole_rules
union all
select r.grammar, r.lhs, r.rhs, null, r.count, r.probability, false, null
from main.rules as r
join phrasal_store.categories as c on c.grammar = r.grammar and c.name = r.lhs and c.hidden
union all
select grammar, category, null, word, count, probability, false, null from main.lexicon;

create macro phrasal_store.expansions_of(wanted) as table
from phrasal_store.grammars_that_may_be(wanted) join phrasal_store.expansions using (grammar);

create macro main.category_entropy(in_grammar, of_category) as (
    select (
        select 0 - sum(e.probability * log2(e.probability))
        from phrasal_store.expansions_of(in_grammar) as e
        where e.grammar = given.the_grammar and e.category = given.the_category
        having phrasal_store.refusing(min(e.fault))
    )
    from (select in_grammar, of_category) as given(the_grammar, the_category),
        phrasal_store.first_run_use_with_the_name_of_the_macros_database
    where phrasal_store.is_pcfg(given.the_grammar) and phrasal_store.are_categories(given.the_grammar, [given.the_category])
);
comment on macro main.category_entropy is 'The entropy of the whole rules and words of a category, in bits.';

create macro main.category_divergence(in_grammar, one, other) as (
    select (
        select least(sum(p * log2(p / mean)) / 2, 1)
        from (
            select e.fault, e.probability as p, sum(e.probability) over (partition by e.rhs, e.word) / 2 as mean
            from phrasal_store.expansions_of(in_grammar) as e
            join (select unnest([given.the_first, given.the_second]) as category) as sides on sides.category = e.category
            where e.grammar = given.the_grammar
        )
        having phrasal_store.refusing(min(fault)) and sum(p) > 1.5
    )
    from (select in_grammar, one, other) as given(the_grammar, the_first, the_second),
        phrasal_store.first_run_use_with_the_name_of_the_macros_database
    where phrasal_store.is_pcfg(given.the_grammar) and phrasal_store.are_categories(given.the_grammar, [given.the_first, given.the_second])
);
comment on macro main.category_divergence is 'The Jensen-Shannon divergence of the whole rules and words of two categories, from 0 to 1 bit.';

create macro main.features_by_label(in_grammar) as table
select answer.*
from (
    select unnest((
        select list(found)
        from (
            select label, sum(splits)::bigint as splits, list(feature || ' ' || splits order by splits desc, feature) as features
            from (
                select s.label, s.feature, count(*) as splits
                from phrasal_store.splits as s
                join phrasal_store.grammars as g on g.grammar = s.grammar
                where given.the_grammar in (g.grammar, g.forest)
                group by s.label, s.feature
            )
            group by label
        ) as found
    ))
    from (select in_grammar) as given(the_grammar), phrasal_store.first_run_use_with_the_name_of_the_macros_database
    where phrasal_store.is_grammar(given.the_grammar)
) as answers(answer)
order by answer.splits desc, answer.label;
comment on macro table main.features_by_label is 'Each label with the features that split it, the most used first. For a forest, in all its members.';

create macro main.grammar_differences(one, other) as table
select answer.*
from (
    select unnest((
        select list(found)
        from (
            select
                category as lhs, rhs,
                coalesce(sum(count) filter (is_first), 0) as first_count,
                coalesce(sum(count) filter (not is_first), 0) as second_count,
                coalesce(sum(probability) filter (is_first), 0) as first_probability,
                coalesce(sum(probability) filter (not is_first), 0) as second_probability
            from (
                select *, true as is_first from phrasal_store.expansions_of(one) where grammar = given.the_first
                union all
                select *, false from phrasal_store.expansions_of(other) where grammar = given.the_second
            )
            where is_whole_rule
            group by category, rhs
            having case when phrasal_store.refusing(min(fault)) then abs(first_probability - second_probability) > 1e-9 end
        ) as found
    ))
    from (select one, other) as given(the_first, the_second), phrasal_store.first_run_use_with_the_name_of_the_macros_database
    where phrasal_store.is_pcfg(given.the_first) and phrasal_store.is_pcfg(given.the_second)
) as answers(answer)
order by abs(answer.first_probability - answer.second_probability) * (answer.first_count + answer.second_count) desc, answer.lhs, answer.rhs;
comment on macro table main.grammar_differences is 'The whole rules that differ between two grammars, matched by the names of their categories.';

create macro main.corpus_differences(one, other) as table
select
    label, children, a as first_count, b as second_count,
    a / nullif(all_a, 0) as first_probability, b / nullif(all_b, 0) as second_probability,
    2 * (coalesce(a * ln(nullif(a, 0) / all_a), 0) + coalesce(b * ln(nullif(b, 0) / all_b), 0)
        - (a + b) * ln((a + b) / (all_a + all_b))) as keyness
from (
    select answer.*
    from (
        select unnest((
            select list(found)
            from (
                select
                    label, children, count(*) filter (corpus = given.the_first) as a, count(*) filter (corpus = given.the_second) as b,
                    sum(a) over (partition by label) as all_a, sum(b) over (partition by label) as all_b
                from main.phrases
                where corpus in (given.the_first, given.the_second)
                group by label, children
            ) as found
        ))
        from (select one, other) as given(the_first, the_second), phrasal_store.first_run_use_with_the_name_of_the_macros_database
        where phrasal_store.is_corpus(given.the_first) and phrasal_store.is_corpus(given.the_second)
    ) as answers(answer)
)
order by keyness desc, label, children;
comment on macro table main.corpus_differences is 'The unbinarized rules of two corpora, by the log-likelihood keyness of their difference.';

-- A node whose binarized rule is not its whole one is here under both.
create view phrasal_store.rule_uses as
from phrasal_store.local_trees
union all
select own.grammar, n.corpus, n.sentence, n.node, n.span_start, n.span_end, own.category, [l.category, r.category]
from phrasal_store.named_symbols as own
join phrasal_store.nodes as n on n.corpus = own.corpus and n.symbol = own.symbol
join phrasal_store.named_symbols as l on l.grammar = own.grammar and l.symbol = n.left_symbol
join phrasal_store.named_symbols as r on r.grammar = own.grammar and r.symbol = n.right_symbol
where own.hidden or l.hidden or r.hidden;

create macro main.rule_examples(in_grammar, of_lhs, of_rhs) as table
select answer.*
from (
    select unnest((
        select list(found)
        from (
            select u.corpus, u.sentence, u.node, array_to_string(s.tokens[u.span_start + 1:u.span_end], ' ') as text
            from phrasal_store.grammars_that_may_be(in_grammar) as g
            join phrasal_store.rule_uses as u on u.grammar = g.grammar
            join phrasal_store.sentences as s on s.corpus = u.corpus and s.sentence = u.sentence
            where u.grammar = given.the_grammar and u.lhs = given.the_lhs and u.rhs = given.the_rhs
        ) as found
    ))
    from (select in_grammar, of_lhs, of_rhs::varchar[]) as given(the_grammar, the_lhs, the_rhs),
        phrasal_store.first_run_use_with_the_name_of_the_macros_database
    where phrasal_store.is_pcfg(given.the_grammar) and phrasal_store.are_categories(given.the_grammar, [given.the_lhs] || given.the_rhs)
        and phrasal_store.refusing((
            select 'the grammar ''' || g.grammar || ''' has no training trees here; look for phrases in the view phrases, or with search'
            from phrasal_store.grammars as g
            where g.grammar = given.the_grammar and g.start is not null and g.grammar not in (select grammar from phrasal_store.partitions)
        ))
) as answers(answer)
order by answer.sentence, answer.node;
comment on macro table main.rule_examples is 'The phrases of the training corpus that use a rule, which may be whole or binarized.';
