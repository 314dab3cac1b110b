-- Commands take the newest grammar, unless they are given a name.
update phrasal_store.grammars
set position = (select max(position) + 1 from phrasal_store.grammars)
where grammar = $grammar
