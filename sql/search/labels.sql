-- Penn's basic category ends at the first mark. But a label may begin with a mark and repeat it, as -LRB- does.
-- The plain spelling is the one that patterns are written for. Tregex undoes a word's escapes as it reads, and most
-- parsers give no function tags.
select
    kind, label, is_word, length(label)::integer as width,
    case
        when is_word then replace(replace(unescaped, '-LRB-', '('), '-RRB-', ')')
        when ({is_parsed} or {has_dependencies}) and is_phrase then regexp_extract(label, '^-.*|^[^-]*')
        else label
    end as plain,
    regexp_extract(unescaped, '^.?[^-=|#^~_[]*') as start,
    case
        when {has_dependencies} and is_phrase then regexp_extract(start, '^(r:)?[^:]*')
        when length(start) > 1 and unescaped[length(start) + 1] = unescaped[1]
        then start || regexp_extract(unescaped[length(start) + 1:], '^.[^-=|#^~_[]*')
        else start
    end as category
from (
    select kind, label, label as unescaped, false as is_word, word = '' as is_phrase from kinds
    union all
    select kind, word, replace(replace(word, '\*', '*'), '\/', '/'), true, false from kinds where word <> ''
)
