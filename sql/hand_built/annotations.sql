-- The annotations of Klein and Manning (2003), in the order of their table. Each paragraph has a name, what
-- it adds to a category's name, a definition, and an expression: a condition, or a value to add as well.

-- FUNCTION - A phrase keeps its function tags, as in Belz (2002). It is not among Klein and Manning's.
case when kind = 'phrase' then function end

-- UNARY-INTERNAL -U A phrase whose only child is a phrase.
width = 1 and not base

-- UNARY-EXTERNAL ^U A phrase that is the only child of a phrase other than the root.
kind = 'phrase' and outside_position = 'only' and parent <> 'ROOT'

-- UNARY-DT ^U A determiner that is an only child, as demonstrative pronouns are.
label = 'DT' and outside_position = 'only'

-- UNARY-RB ^U An adverb that is an only child.
label = 'RB' and outside_position = 'only'

-- TAG-PA ^ Every tag has its parent's label.
case when kind = 'tag' then parent end

-- SPLIT-IN - IN has six classes: it opens a clause under a noun, a verb or something else, or it is a preposition there.
case when label = 'IN' then
    if(parent = 'SBAR', 'C', 'P')
    || case when grandparent in ('NP', 'NML', 'NX') then 'N' when grandparent = 'VP' then 'V' else 'X' end
end

-- SPLIT-AUX - A verb that is a form of be, or of have.
case when kind = 'tag' and label like 'VB%' then case
    when lower(word) in ('be', 'being', 'been', 'am', 'is', 'are', 'was', 'were', '''m', '''s', '''re') then 'BE'
    when lower(word) in ('have', 'having', 'has', 'had', '''ve', '''d') then 'HAVE'
end end

-- SPLIT-CC -BUT The conjunctions but and &.
label = 'CC' and lower(word) in ('but', '&')

-- SPLIT-% -% The percent sign.
word = '%'

-- TMP-NP -TMP A noun phrase marked TMP, and the nodes on the path down to its head word.
temporal

-- GAPPED-S -G An S whose subject was an empty element.
label = 'S' and gapped

-- POSS-NP -P A noun phrase that ends in a possessive marker.
label = 'NP' and rightmost = 'POS'

-- SPLIT-VP - A verb phrase has its head word's tag if that is a verb's or TO, with the finite ones as VBF.
case when label = 'VP' then case
    when head_tag in ('VBZ', 'VBP', 'VBD', 'MD') then 'VBF'
    when head_tag in ('VB', 'VBG', 'VBN', 'TO') then head_tag
end end

-- BASE-NP -B A noun phrase whose children are all tags.
label = 'NP' and base

-- DOMINATES-V -V A phrase that covers a verb or a modal.
kind = 'phrase' and dominates_verb

-- RIGHT-REC-NP -R A noun phrase that ends in another noun phrase, at any depth.
label = 'NP' and list_contains(right_edge, 'NP')
