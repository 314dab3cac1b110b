-- The public interface. A released view or column is never removed or renamed.

create view main.corpora as
select corpus, count(*) as sentences, sum(len(tokens))::bigint as tokens, count(distinct file) as files
from phrasal_store.sentences
group by corpus;

create view main.sentences as
select corpus, sentence, file, line, len(tokens) as length, tokens, tree
from phrasal_store.sentences;

create view main.nodes as
select
    n.corpus, n.sentence, n.node, n.parent_node, s.label, s.kind, n.span_start, n.span_end, n.word,
    s.* exclude (corpus, symbol, node, label, kind)
from phrasal_store.nodes as n
join phrasal_store.symbols as s on s.corpus = n.corpus and s.symbol = n.symbol;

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
    log_likelihood, bic, forest
from phrasal_store.grammars
join totals using (grammar)
group by grammar, method, corpus, options, log_likelihood, bic, forest, position
order by position;

create view main.categories as
select c.grammar, c.name as category, c.label, sum(n.count) as count, c.definition, c.hidden as intermediate
from phrasal_store.categories as c
join phrasal_store.counts as n on n.grammar = c.grammar and n.lhs = c.category
group by c.grammar, c.name, c.label, c.definition, c.hidden;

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

create view main.lexicon as
select e.grammar, c.label, c.name as category, e.word, e.count, e.probability
from phrasal_store.estimates as e
join phrasal_store.categories as c on c.grammar = e.grammar and c.category = e.lhs
where e.word is not null;

create view main.splits as
select grammar, step, label, category, feature, left_values, right_values, gain, bic_gain, left_category, right_category
from phrasal_store.splits;

create view main.feature_use as
select grammar, label, feature, count(*) as splits, sum(gain) as gain
from phrasal_store.splits
group by grammar, label, feature;

create view main.checkpoints as
select grammar, splits, f1, chosen
from phrasal_store.checkpoints;

create view main.search_iterations as
select grammar, iteration, candidates, score, categories, nonterminals, seconds
from phrasal_store.search_iterations;

create view main.cues as
select grammar, "values"[1] as label, facts[2:] as facts, "values"[2:] as "values", weight
from phrasal_store.cues;

create view main.scores as
select
    grammar, corpus, task, precision, recall, f1, exact_match, full_recall, crossing, zero_crossing,
    tagging, parsed, baseline_f1, sentences, options
from phrasal_store.scores;
