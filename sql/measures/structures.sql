-- The structures of Lu (2010), Automatic analysis of syntactic complexity in second language writing.
-- The trees have no function tags or empty elements. A node's number is above that of any node over it or to its
-- left, so b is below a if its number is higher and it ends no later.
nodes as materialized (
    select n.* exclude (corpus, is_heir, function), p.label as parent, p.span_start as parent_start
    from plain as n
    left join (from plain where word is null) as p on p.node = n.parent_node
),
-- The definitions speak of heads as Collins' table has them: the first child with the earliest of these labels,
-- or else the first child.
priorities(parent, labels) as (values
    ('VP', ['TO', 'VBD', 'VBN', 'MD', 'VBZ', 'VB', 'VBG', 'VBP', 'AUX', 'AUXG', 'VP', 'ADJP', 'NN', 'NNS', 'NP']),
    ('S', ['TO', 'IN', 'VP', 'S', 'SBAR', 'ADJP', 'UCP', 'NP']),
    ('SINV', ['VBZ', 'VBD', 'VBP', 'VB', 'MD', 'VP', 'S', 'SINV', 'ADJP', 'NP']),
    ('SQ', ['VBZ', 'VBD', 'VBP', 'VB', 'MD', 'AUX', 'AUXG', 'VP', 'SQ']),
    ('SBAR', ['WHNP', 'WHPP', 'WHADVP', 'WHADJP', 'IN', 'DT', 'S', 'SQ', 'SINV', 'SBAR', 'FRAG'])
),
preferred as (
    select n.parent_node, arg_min(n.node, (coalesce(ranks.rank, 99)::bigint << 32) + n.node) as node
    from nodes as n
    left join (select parent, unnest(labels) as label, generate_subscripts(labels, 1) as rank from priorities) as ranks
        on ranks.parent = n.parent and ranks.label = n.label
    where n.parent in ('VP', 'S', 'SINV', 'SQ', 'SBAR')
    group by n.parent_node
),
-- Of "A and B", A is the head.
conjunctions as materialized (
    from nodes where label in ('CC', 'CONJP')
),
heads as materialized (
    select h.parent_node as node, coalesce(a.label, h.label) as head, coalesce(a.word, h.word) as word
    from preferred
    join nodes as h on h.node = preferred.node
    left join (
        select c.parent_node, c.span_end, a.label, a.word
        from conjunctions as c
        join nodes as a on a.parent_node = c.parent_node and a.span_end = c.span_start
        where a.label not in (',', '.', ':', '``', '''''', '-LRB-', '-RRB-')
    ) as a on a.parent_node = h.parent_node and a.span_end = h.span_start
),
verb_phrases as materialized (
    select nodes.*, head, head in ('MD', 'VBD', 'VBP', 'VBZ') as is_finite from nodes join heads using (node) where label = 'VP'
),
-- A clause has a finite verb: as its head, as that of its verb phrase, or as that of one of several coordinated
-- verb phrases. A sentence that begins with a bare verb is an imperative, and so a clause too.
clauses as materialized (
    from nodes
    where label in ('S', 'SINV', 'SQ') and node in (
        select node from heads where head in ('MD', 'VBD', 'VBP', 'VBZ')
        union all
        select parent_node from verb_phrases where is_finite
        union all
        select parent_node from verb_phrases
        where node in (select parent_node from verb_phrases where is_finite)
            and node in (select parent_node from conjunctions where label = 'CC')
        union all
        select parent_node from verb_phrases
        where head = 'VB' and span_start = parent_start and parent_node in (select node from nodes where parent = 'ROOT')
    )
),
dependent_clauses as materialized (
    from nodes where label = 'SBAR' and node in (select parent_node from clauses)
),
-- A T-unit is a whole sentence, or one that follows another as its sister and is not subordinate.
sentential as materialized (
    from nodes where label in ('S', 'SBARQ', 'SINV', 'SQ')
),
t_units as materialized (
    from sentential where parent = 'ROOT'
    union all
    from sentential as s
    where parent <> 'ROOT'
        and node > (select min(node) from sentential as sister where sister.parent_node = s.parent_node)
        and not exists (
            from nodes as above
            where above.label in ('SBAR', 'VP')
                and above.sentence = s.sentence and above.node < s.node and above.span_end >= s.span_end
        )
),
-- As Lu defines them, whatever is punctuated as a sentence is at least a T-unit and a clause. His patterns know only FRAG.
endings as (
    select sentence, coalesce(max(node) filter (regexp_matches(word, '[.?!…]$')) >= max(node) filter (is_word), false) as has_stop
    from (select *, regexp_matches(word, '[\pL\pN]') and word not like '-__B-' as is_word from plain where word is not null)
    group by sentence
    having bool_or(is_word)
),
-- Of a sentence's top nodes, the widest stands for it.
wholes as materialized (
    select * exclude (has_stop) from nodes join endings using (sentence)
    where parent = 'ROOT' and (has_stop or label = 'FRAG')
    qualify row_number() over (partition by sentence order by span_start - span_end, node) = 1
),
fragments as materialized (
    from wholes where sentence not in (select sentence from t_units)
),
-- What makes a noun phrase complex: an adjective, a possessive, a preposition, a clause, a participle, or an
-- apposition. Lu's analyzer takes a word that is spelled like one of these labels for the label.
modifiers as (
    select sentence, node, span_end from nodes
    where label in ('JJ', 'POS', 'PP', 'S', 'VBG') or word in ('JJ', 'POS', 'PP', 'S', 'VBG')
    union all
    select sentence, node, span_end from nodes as n
    where label = 'NP'
        and node < (select max(node) from nodes as sister where sister.label = 'NP' and sister.parent_node = n.parent_node)
        and not exists (
            from conjunctions as c where c.label = 'CC' and c.parent_node = n.parent_node and c.span_start = n.span_end
        )
),
-- The clauses that stand just before a verb phrase, as a subject does.
subjects as (
    select n.node from nodes as n join verb_phrases as v on v.parent_node = n.parent_node and v.span_start = n.span_end
),
structures as (
    select 'S' as structure, * from nodes where parent is null
    union all
    select 'VP', * from nodes where label = 'VP' and parent in ('S', 'SINV', 'SQ')
    union all -- the verb of a question that has no verb phrase
    select 'VP', * from nodes
    where label in ('MD', 'VBD', 'VBP', 'VBZ') and parent = 'SQ'
        and parent_node not in (select parent_node from verb_phrases)
    union all
    select 'C', * from clauses
    union all
    select 'C', * from wholes where sentence not in (select sentence from clauses)
    union all
    select 'T', * from t_units
    union all
    select 'T', * from fragments
    union all
    select 'DC', * from dependent_clauses
    union all
    select 'CT', * from t_units as t
    where exists (from dependent_clauses as d where d.sentence = t.sentence and d.node > t.node and d.span_end <= t.span_end)
    union all -- one clause alone, as in "Because it rained.", makes nothing complex
    select 'CT', * from fragments
    where sentence in (select sentence from dependent_clauses)
        and sentence in (select sentence from clauses group by sentence having count(*) > 1)
    union all
    select 'CP', * from nodes
    where label in ('ADJP', 'ADVP', 'NP', 'VP') and node in (select parent_node from conjunctions where label = 'CC')
    union all
    select 'CN', * from nodes as n
    where label = 'NP' and parent <> 'NP'
        and exists (from modifiers as m where m.sentence = n.sentence and m.node > n.node and m.span_end <= n.span_end)
    union all -- a nominal clause, as a subject or after a verb
    select 'CN', * from nodes as n
    where label = 'SBAR' and (parent = 'VP' or node in (from subjects)) and node in (
        select node from heads where head = 'WHNP' or head = 'IN' and word in ('That', 'that', 'For', 'for')
        union all
        select parent_node from sentential where label = 'S' and span_start = parent_start
    )
    union all -- a gerund or an infinitive as a subject
    select 'CN', * from nodes
    where label = 'S' and node in (from subjects)
        and node in (select parent_node from verb_phrases where head in ('VBG', 'TO'))
)
