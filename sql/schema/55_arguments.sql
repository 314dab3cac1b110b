-- What the public macros ask of their arguments. A check is true, or null for a null, or an error.

-- DuckDB looks for a macro's tables in the current database, and does not tell a macro whose it is. So only the
-- query's text shows a call of another's. Where the current database lacks this view, its name is the advice.
create view phrasal_store.first_run_use_with_the_name_of_the_macros_database as
select true as is_current
from (
    select min('"' || replace(database_name, '"', '""') || '"') as whose
    from duckdb_databases(), (
        select lower(unnest(regexp_extract_all(
            current_query(),
            '(?is)''[^'']*''|--[^\n]*|/\*.*?\*/|((?:"[^"]*")+|[\w\x{80}-\x{10ffff}]+)\s*\.\s*(?:"?main"?\s*\.\s*)?"?'
            || '(?:category_entropy|category_divergence|features_by_label|grammar_differences|corpus_differences|rule_examples)'
            || '"?\s*\(|"[^"]*"',
            1
        ))) as written
    )
    where not internal and database_name <> current_database()
        and written in (lower(database_name), '"' || replace(lower(database_name), '"', '""') || '"')
)
where case when whose is null then true else error(
    'a macro answers only from the current database; run USE ' || whose || ' first, and call those of another in a query of its own'
) end;

create macro phrasal_store.refusing(fault) as error(fault) is null;

create macro phrasal_store.is_among(wanted, known, what) as
case when wanted is not null then phrasal_store.refusing(
    case when not coalesce(list_contains(known, wanted::varchar), false) then
        'there is no ' || what || ' ''' || wanted || '''; ' || coalesce(
            'choose from ' || array_to_string(known[:12], ', ') || case when len(known) > 12 then ' and others' else '' end,
            'the database has none'
        )
    end
) end;

create macro phrasal_store.is_corpus(wanted) as
phrasal_store.is_among(wanted, (select list(corpus order by corpus) from phrasal_store.corpora), 'corpus');

create macro phrasal_store.is_grammar(wanted) as
phrasal_store.is_among(wanted, (select list(grammar order by position) from phrasal_store.grammars), 'grammar');

create macro phrasal_store.is_pcfg(wanted) as
phrasal_store.is_grammar(wanted) and phrasal_store.refusing((
    select '''' || wanted || ''' is a forest; give one of its members, such as ''' || min(m.grammar) || ''''
    from phrasal_store.grammars as m
    where m.forest = wanted
));

-- It is for `is_pcfg` to complain of the grammar. A label is the likeliest mistake, so its categories are offered first.
create macro phrasal_store.are_categories(its_grammar, wanted) as
phrasal_store.refusing((
    select
        'the grammar ''' || its_grammar || ''' has no category ''' || missing.name || '''; the nearest in the view categories are '
        || array_to_string(list(
            c.name order by lower(c.label) <> lower(missing.name), levenshtein(lower(c.name), lower(missing.name)), c.name
        )[:5], ', ')
    from (
        select min(asked.name) as name
        from (select unnest(wanted)::varchar as name) as asked
        where not exists (from phrasal_store.categories as c where c.grammar = its_grammar and c.name = asked.name)
    ) as missing
    join phrasal_store.categories as c on c.grammar = its_grammar and missing.name is not null
    group by missing.name
));

-- To join with this spares a view the work for other grammars. The planner can do that only with a constant that it
-- sees beside a column, which could capture any other argument. So only for a constant is any grammar left out.
create macro phrasal_store.grammars_that_may_be(wanted) as table
select its_name as grammar
from (select grammar from phrasal_store.grammars) as every_grammar(its_name)
where its_name = wanted::varchar or not regexp_full_match(alias(wanted), '''[^'']*''|\$\w+');
