-- The public views of corpora. A released view or column is never removed or renamed.

create view main.corpora as
select corpus, count(*) as sentences, sum(len(tokens))::bigint as tokens, count(distinct file) as files, parsed_with
from phrasal_store.sentences
join phrasal_store.corpora using (corpus)
group by corpus, parsed_with;

comment on view main.corpora is 'One row for each corpus.';
comment on column main.corpora.corpus is 'Its name.';
comment on column main.corpora.sentences is 'How many trees it has.';
comment on column main.corpora.tokens is 'How many tokens, without empty elements.';
comment on column main.corpora.files is 'How many files they came from.';
comment on column main.corpora.parsed_with is 'The database and the grammar that made its trees from raw text. Null for a treebank.';

-- A tree of dependencies has a no-break space for a space within a word. In a bracketed one, it is the text's own.
create view phrasal_store.of_dependencies as
select coalesce(list(corpus), []) as names from phrasal_store.corpora where has_dependencies;

-- A column named text would make a join with the view phrases ambiguous.
create view main.sentences as
select
    corpus, sentence, file, line, len(tokens) as length,
    case
        when list_contains((from phrasal_store.of_dependencies), corpus)
        then string_split(replace(array_to_string(tokens, chr(9)), chr(160), ' '), chr(9)) else tokens
    end as tokens,
    tree, char_start, char_end, original_text, status, coalesce(document, file) as document, confidence, part, speaker
from phrasal_store.sentences;

comment on view main.sentences is 'One row for each tree.';
comment on column main.sentences.corpus is 'The corpus.';
comment on column main.sentences.sentence is 'Its number in the corpus, from 1.';
comment on column main.sentences.file is 'The file that it was read from.';
comment on column main.sentences.line is 'The line where it starts.';
comment on column main.sentences.length is 'How many tokens it has.';
comment on column main.sentences.tokens is 'Its tokens, without empty elements.';
comment on column main.sentences.tree is 'The tree as it was read, with function tags and empty elements.';
comment on column main.sentences.char_start is 'For parsed text, its first character in the decoded file, from 0. A CRLF counts as two, and a byte-order mark at the start as none.';
comment on column main.sentences.char_end is 'For parsed text, the character after its last.';
comment on column main.sentences.original_text is 'For parsed text, the characters from char_start to char_end.';
comment on column main.sentences.status is 'For parsed text: parsed, or how the parser fell back (widened, guessed, coarse, partial or flat). For any tree that was corrected by hand: corrected.';
comment on column main.sentences.document is 'As in the view documents.';
comment on column main.sentences.confidence is 'For parsed text, the F1 that the tree is expected to have, from 0 to 1. Null once its tree is corrected by hand.';
comment on column main.sentences.part is 'For parsed text: body, heading or note, or the kind of an aside that was kept. Measures and rates leave out headings.';
comment on column main.sentences.speaker is 'For a transcript, who said it.';

create view main.asides as
select corpus, document, line, kind, text, char_start, char_end
from phrasal_store.asides
order by corpus, position;

comment on view main.asides is 'One row for each part of a text that is not prose, and so was not parsed.';
comment on column main.asides.corpus is 'The corpus.';
comment on column main.asides.document is 'As in the view documents. For a further header row of a table, the file.';
comment on column main.asides.line is 'The line where it starts.';
comment on column main.asides.kind is 'Such as references, running-head or time-stamp. The option keep takes these names.';
comment on column main.asides.text is 'What it says.';
comment on column main.asides.char_start is 'Its first character, counted as in the view sentences.';
comment on column main.asides.char_end is 'The character after its last.';

create view main.corrections as
select corpus, sentence, version, tree, coalesce(position, 0) as position, len(tokens) as length, given_part as part
from phrasal_store.versions;

comment on view main.corrections is 'One row for each tree that a corrected sentence has had.';
comment on column main.corrections.corpus is 'The corpus.';
comment on column main.corrections.sentence is 'The number of the sentence in which the tree now begins. Null if the corpus was replaced by one that lacks it.';
comment on column main.corrections.version is '0 for the tree that was loaded, 1 for its first correction, and so on.';
comment on column main.corrections.tree is 'The tree.';
comment on column main.corrections.position is 'How many tokens of that sentence are before the tree. It is 0 unless sentences were joined.';
comment on column main.corrections.length is 'How many tokens the tree has. It differs from the sentence''s after a split or a join.';
comment on column main.corrections.part is 'The part that a person gave the sentence, if any.';

create view phrasal_store.all_documents as
select corpus, position, document, file, "row", folder, names, "values", digest, path
from phrasal_store.documents
union all
select corpus, min(sentence), file, file, null, regexp_extract(file, '^(.*)/', 1), null, null, null, null
from phrasal_store.sentences
where corpus not in (select corpus from phrasal_store.documents)
group by corpus, file;

-- phrasal/store/metadata.py writes a database's own columns in place of the remark.
create view main.documents as
select corpus, document, file, "row", folder /* metadata */
from phrasal_store.all_documents
order by corpus, position;

comment on view main.documents is 'One row for each file, or row of a table, with its metadata. Join it with sentences using (corpus, document).';
comment on column main.documents.corpus is 'The corpus.';
comment on column main.documents.document is 'Its name: the file, and for a row of a table also # and its number.';
comment on column main.documents.file is 'The file that it was read from.';
comment on column main.documents."row" is 'For a table, the number of the row, from 0.';
comment on column main.documents.folder is 'Its subfolder, below the folder that holds all the files of the corpus. Empty if it is in none.';

-- The columns of features get their comments from phrasal/trees/features.py.
create view main.nodes as
select
    n.corpus, n.sentence, n.node, n.parent_node, s.label, s.kind, n.span_start, n.span_end,
    replace(n.word, case when list_contains((from phrasal_store.of_dependencies), n.corpus) then chr(160) else ' ' end, ' ') as word,
    s.* exclude (corpus, symbol, node, label, kind)
from phrasal_store.nodes as n
join phrasal_store.symbols as s on s.corpus = n.corpus and s.symbol = n.symbol;

comment on view main.nodes is 'One row for each node of the binarized trees, with its features.';
comment on column main.nodes.corpus is 'The corpus.';
comment on column main.nodes.sentence is 'The number of the sentence in the corpus.';
comment on column main.nodes.node is 'Its number in the corpus.';
comment on column main.nodes.parent_node is 'The phrase that it belongs to. That is never an intermediate node.';
comment on column main.nodes.label is 'The treebank''s label, without function tags. An intermediate node has @ and its phrase''s.';
comment on column main.nodes.kind is 'phrase, tag or intermediate.';
comment on column main.nodes.span_start is 'The first token, counted from 0.';
comment on column main.nodes.span_end is 'The token after the last.';
comment on column main.nodes.word is 'For a tag, its word.';
