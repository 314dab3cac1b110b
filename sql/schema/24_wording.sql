-- The words that summaries are made of. They are short, since a summary has 80 characters.

-- Other treebanks use some of Penn's labels for other things, so only a grammar with DT, NN and IN gets these.
create view phrasal_store.glosses as
select grammar, label, gloss
from (
    select grammar from phrasal_store.categories
    where label in ('DT', 'NN', 'IN')
    group by grammar
    having count(distinct label) = 3
), (values
    ('CC', 'and/or'), ('CD', 'number'), ('DT', 'determiner'), ('EX', '"there"'), ('FW', 'foreign word'),
    ('IN', 'preposition'), ('JJ', 'adjective'), ('JJR', 'comparative'), ('JJS', 'superlative'),
    ('LS', 'list mark'), ('MD', 'modal'), ('NN', 'noun'), ('NNS', 'plural noun'), ('NNP', 'name'),
    ('NNPS', 'plural name'), ('PDT', 'predeterminer'), ('POS', '''s'), ('PRP', 'pronoun'),
    ('PRP$', 'possessive'), ('RB', 'adverb'), ('RBR', '"more" adverb'), ('RBS', '"most" adverb'),
    ('RP', 'particle'), ('SYM', 'symbol'), ('TO', '"to"'), ('UH', 'interjection'), ('VB', 'base verb'),
    ('VBD', 'past verb'), ('VBG', '-ing verb'), ('VBN', 'participle'), ('VBP', 'present verb'),
    ('VBZ', '-s verb'), ('WDT', 'wh-determiner'), ('WP', 'wh-pronoun'), ('WP$', '"whose"'),
    ('WRB', 'wh-adverb'), ('AFX', 'affix'), ('HYPH', 'hyphen'), (',', 'comma'), ('.', 'full stop'),
    (':', 'colon'), ('``', 'open quote'), ('''''', 'close quote'), ('-LRB-', '"("'), ('-RRB-', '")"'),
    ('ADJP', 'adj. phrase'), ('ADVP', 'adv. phrase'), ('CONJP', 'conj. phrase'), ('FRAG', 'fragment'),
    ('INTJ', 'exclamation'), ('LST', 'list label'), ('NAC', 'non-constituent'), ('NML', 'nominal'),
    ('NP', 'noun phrase'), ('NX', 'nominal'), ('PP', 'prep. phrase'), ('PRN', 'parenthesis'),
    ('PRT', 'particle'), ('QP', 'quantity'), ('RRC', 'reduced relative'), ('S', 'clause'),
    ('SBAR', 'subclause'), ('SBARQ', 'wh-question'), ('SINV', 'inverted clause'), ('SQ', 'question'),
    ('UCP', 'mixed coordination'), ('VP', 'verb phrase'), ('WHADJP', 'wh-adj. phrase'),
    ('WHADVP', 'wh-adv. phrase'), ('WHNP', 'wh-phrase'), ('WHPP', 'wh-prep. phrase'), ('ROOT', 'root'),
    ('CAPTION', 'caption'), ('CIT', 'citation'), ('HEADING', 'heading'), ('TITLE', 'title')
) as penn(label, gloss);

-- How a feature is said, with % for its values, and what is said when it is empty. Of the features that share
-- a topic, a summary has only one. Topics are said in the order of their numbers.
create view phrasal_store.wordings as
select * from (values
    ('leftmost', 2, 'starts with %', null), ('first_tag', 2, 'starts with %', null),
    ('first_word', 2, 'starts with %', null), ('next1', 2, 'next is %', null),
    ('next1_head', 2, 'next is %', null), ('next1_head_tag', 2, 'next is %', null),
    ('next2', 3, 'then %', null),
    ('rightmost', 4, 'ends with %', null), ('last_tag', 4, 'ends with %', null), ('last_word', 4, 'ends with %', null),
    ('head', 5, 'headed by %', null), ('head_tag', 5, 'headed by %', null), ('heir', 5, 'headed by %', null),
    ('marker_word', 1, 'with %', 'no marker'), ('head_case', 0, 'case %', 'no case'),
    ('verb_form', 0, 'verb form %', 'no verb form'), ('inflection', 0, '%', 'uninflected'), ('own_tag', 0, 'tagged %', null),
    ('width', 6, '% parts', null),
    ('function', 7, 'marked %', null),
    ('left_sibling', 8, 'after %', 'first'), ('tag_before', 8, 'after %', 'opens sentence'),
    ('left_sibling_head_tag', 8, 'after %', 'first'),
    ('right_sibling', 9, 'before %', 'last'), ('tag_after', 9, 'before %', 'ends sentence'),
    ('right_sibling_head_tag', 9, 'before %', 'last'),
    ('outside_position', 10, '%', null),
    ('parent_width', 11, 'one of %', null),
    ('parent', 12, 'in %', 'at the top'),
    ('grandparent', 13, 'within %', 'near the top'),
    ('parent_head_tag', 14, 'under %', null),
    ('top', 15, 'sentence is %', null),
    ('span', 16, '% tenths of sentence', null)
) as wordings(feature, topic, wording, if_empty);

-- The values that are said whole.
create view phrasal_store.idioms as
select * from (values
    ('inside_position', map {'left': 'left of head', 'right': 'right of head', 'heir': 'as head'}),
    ('outside_position', map {'only': 'alone', 'first': 'first', 'middle': 'middle', 'last': 'last'}),
    ('base', map {'true': 'words only', 'false': 'holds a phrase'}),
    ('ends_sentence', map {'true': 'ends sentence', 'false': 'mid-sentence'}),
    ('gapped', map {'true': 'subjectless'}),
    ('temporal', map {'true': 'of time'}),
    ('dominates_verb', map {'true': 'holds a verb', 'false': 'verbless'}),
    ('covers_bracket', map {'true': 'holds brackets'})
) as idioms(feature, idioms);
