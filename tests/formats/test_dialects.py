"""The trees here are model-written, in the forms of public treebanks."""

import pytest
from inner import read_text

import phrasal
from phrasal import PhrasalError
from phrasal.formats.treebanks.dialects import DIALECTS
from phrasal.formats.treebanks.reader import read_trees
from phrasal.formats.treebanks.tally import Tally
from phrasal.trees.normalize import normalize

CATS = "(S (NP (NNS Cats)) (VP (VBP sleep)))"
CASES = {
    "faroese-punct.psd": [
        "(IP (NP (N-N Hundurin)) (VBPI svevur) (. .))",
        "(IP (NP (N-N Kettan)) (VBPI drekkur) (NP (N-A mjólk)) (, ,) (ADVP (ADV nú)) (. .))",
    ],
    "marked-traces.psd": [
        "(IP (PP (NP (N 猫)) (P が)) (PP (NP (N 水)) (P を)) (VB 飲む) (PU 。))",
        "(IP (NP (N 雨)) (VB 降る) (PU 。))",
    ],
    "spmrl.ptb": [
        "(SENT (NP (DET Le) (NC chat)) (VN (V dort)) (PONCT .))",
        "(SENT (NP (DET Le) (NC chien)) (VN (V court)) (PONCT .))",
    ],
    "switchboard.mrg": ["(S (EDITED (NP (PRP I))) (NP (PRP I)) (VP (VBP agree)) (. .))"],
    "corenlp.out": [
        "(S (NP (DT The) (NN cat)) (VP (VBZ sleeps)) (. .))",
        "(S (-LRB- -LRB-) (NP (NNS Dogs)) (VP (VBP bark)) (. .) (-RRB- -RRB-))",
    ],
    "folder-prose": [CATS],
    "folder-with-text": [CATS],
    "bare-punctuation.ptb": ["(STA+fcl (SUBJ+np (>N+art O) (H+n gato)) (P+v-fin dorme) (. .))"],
    "word-lemma.tbf": ["(S (sn (da0ms0 El) (ncms000 gato)) (grup.verb (vmip3s0 duerme)) (Fp .))"],
    "vietnamese.prd": ["(S (NP (N-H Học_sinh)) (VP (V-H ngủ)) (. .))"],
    "id-column.tsv": [CATS, "(S (NP (NNS Dogs)) (VP (VBP bark)))"],
    "tiger-dollar-bracket.mrg": [
        "(S (PPER Sie) (VVFIN schläft)) ($. .)",
        '($-LRB- ") (S (PPER Er) (VVFIN läuft)) ($. .) ($-LRB- ")',
    ],
}


def below_roots(entries):
    return [" ".join(map(str, normalize(entry.tree).children)) for entry in entries]


@pytest.fixture
def cases(cases):
    return cases / "trees"


@pytest.mark.parametrize("name", CASES)
def test_cases(cases, name):
    assert below_roots(read_trees(cases / name)) == CASES[name]


def test_a_discontinuous_tree_is_refused(cases):
    with pytest.raises(PhrasalError, match=r"discbracket.mrg:1: the tree is discontinuous"):
        phrasal.connect().load(cases / "discbracket.mrg")


@pytest.mark.parametrize("names", [("root-gold", "root-s1"), ("spmrl-gold", "spmrl-test")])
def test_scores_see_through_dialects(cases, names):
    gold, test = (cases / f"{name}.mrg" for name in names)
    score = phrasal.evaluate(gold, test)
    assert (score.f1, score.tagging, phrasal.compare(gold, test, gold, samples=100).first.f1) == (100,) * 3


@pytest.mark.parametrize(
    ("dialect", "text", "wanted"),
    [
        (
            "corpussearch",
            "( (IP (NUMP *ICH*-1) (NUM 0) (CODE <P_2>) (VB-1 go)) (ID A,1))",
            "(IP (NUM 0) (VB go))",
        ),
        (
            "farpahc",
            '( (IP (" "-") (P í) (N Suður-Afrika) (, ---) (. ?-?)) (ID A,1))',
            '(IP (" ") (P í) (N Suður-Afrika) (, -) (. ?))',
        ),
        (
            "keyaki",
            "( (IP (NP-SBJ;{A} *speaker+pro*) (CND *) (NP;{B} (N 0)) (P は)) (ID 1;JP))",
            "(IP (NP (N 0)) (P は))",
        ),
        (
            "switchboard",
            "( (S (NP (^PRP it)) (VP (VBZ^BES 's)) (-DFL- N_S)))",
            "(S (NP (PRP it)) (VP (VBZ 's)))",
        ),
        (
            "spmrl",
            "( (S##_## (NN-SB##lem=Tag|case=nom## Tag) ($(##lem=(|_## -LRB-)))",
            "(S (NN Tag) ($-LRB- -LRB-))",
        ),
        (
            "negra",
            "%% 1\n( (S (NP-SB (NN-NK Tag)) (VP-OC *T1*)) ($( () ($( )))",
            "(S (NP (NN Tag))) ($-LRB- -LRB-) ($-LRB- -RRB-)",
        ),
        ("negra", "(VROOT (SIMPX:-- (NX:ON (NN:HD Tag))) ($.:-- .))", "(SIMPX (NX (NN Tag))) ($. .)"),
        ("discbracket", "(ROOT (S (PPER 0=Sie) (VVFIN 1=geht)))", "(S (PPER Sie) (VVFIN geht))"),
        (
            "bllip",
            "2\t1\n-10.5\n(S1 (NP#12 (NN a)) (. .))\n-12.1\n(S1 (X (NN a)) (. .))",
            "(NP (NN a)) (. .)",
        ),
        ("corenlp", "Sentence #1 (2 tokens):\n((a\n(ROOT \n  (NP (NN a))) \n\ndet(a-1, (-2)", "(NP (NN a))"),
        (
            "floresta",
            "(STA:fcl (H:n:gato:M_S::: gatos) (,) (P+v-fin vem))",
            "(STA:fcl (H:n gatos) (, ,) (P+v-fin vem))",
        ),
        (
            "kaist",
            "(S (NP 나/npp)+는/jxt (VP 가/pvg+다/ef))",
            "(S (NP (npp 나)) (jxt 는) (VP (pvg 가) (ef 다)))",
        ),
        (
            "corpussearch",
            "( (AUTHOR A:MALE) (LETTER B_2) (IP (CODING-IP-MAT a:b) (VB go)) (ID A,1))",
            "(IP (VB go))",
        ),
        (
            "spmrl",
            "( (S (NN##num=S## ILD) (yyDOT#### yyDOT) (###_## #)))",
            "(S (NN ILD) (yyDOT yyDOT) (# #))",
        ),
        ("negra", "( (NP (NN-NK Tag) ($*LRB* *RRB*)))", "(NP (NN Tag) ($-LRB- -RRB-))"),
        (
            "corenlp",
            "<word>(</word>\n  <parse>(ROOT\n  (NP (NNP AT&amp;T))) </parse>\n</sentence>",
            "(NP (NNP AT&T))",
        ),
        ("corenlp", '{"word": "(",\n  "parse": "(ROOT\\n  (NP (SYM \\")))",\n}', '(NP (SYM "))'),
        ("ctb", "<S ID=1>\n( (IP (NR-SHORT 中) (VV 来)))\n</S>", "(IP (NR 中) (VV 来))"),
        ("word-lemma", "( (S (sn.e-SUJ *0*) (v va ir) (Fp . .)))", "(S (v va) (Fp .))"),
    ],
)
def test_other_files_of_each_kind(dialect, text, wanted):
    tally = Tally()
    assert below_roots(read_text(text, "t", tally=tally)) == [wanted]
    assert list(tally.dialects) == [dialect]
    assert below_roots(read_text(text, "t", dialect=dialect)) == [wanted]


@pytest.mark.parametrize("dialect", sorted(set(DIALECTS) - {"discbracket"}))
def test_every_dialect_reads_a_plain_tree(dialect):
    assert below_roots(read_text(f"(ROOT {CATS})", "t", dialect=dialect)) == [CATS]


def test_a_label_that_only_wraps_is_a_root():
    def roots(*trees):
        return {entry.tree.label for entry in read_text("\n".join(trees), "t")}

    wrapped = f"(START {CATS})"
    assert roots(wrapped, "(START (UH Hi))", wrapped, f"(START {CATS} (. .))") == {"ROOT"}
    assert roots(wrapped, f"(START (S {wrapped}))") == {"START"}
    assert roots(f"(FRAG {CATS})") == {"FRAG"}
    assert roots("(sentence (sn (n a)) (v b))") == {"sentence"}


@pytest.mark.parametrize(
    ("text", "identifier", "lemmas"),
    [
        ("( (IP (NP-SBJ *con*) (VB fór-fara) (ADV út-út)) (ID SAGA,.7))", "SAGA,.7", ("fara", "út")),
        ("( (NP (D##lem=le|n=s## La) (N##n=s## vie)))", None, ("le", None)),
        (f"s7\t{CATS}", "s7", None),
        (f" 7 \tCats sleep\t {CATS} \tnews", "7", None),
        (f'id,tree\n"7","{CATS}"', "7", None),
        (f'id,tree\ns7,"{CATS}"', "s7", None),
        (f'<s id="s7">\n{CATS}\n</s>', "s7", None),
        (f"{CATS}\n\n# sent_id = s7\n# text = Cats sleep\n{CATS}", "s7", None),
    ],
)
def test_ids_and_lemmas_are_kept(text, identifier, lemmas):
    *others, entry = read_text(text, "t")
    assert (entry.id, entry.lemmas) == (identifier, lemmas)
    assert not any(other.id for other in others)


def test_functions_and_indices_stay_on_empty_elements():
    [entry] = read_text("( (CP (WNP-1 0) (IP-SUB (NP-SBJ *T*-1) (VB go))) (ID A,1))", "t")
    assert str(entry.tree) == "( (CP (WNP-1 (-NONE- 0)) (IP-SUB (NP-SBJ (-NONE- *T*-1)) (VB go))))"


@pytest.mark.parametrize(
    ("text", "dialect", "words"),
    [
        ("(NP (NNP New York))", "multiword", ["New_York"]),
        ("(NP (NNS mice mouse))", "word-lemma", ["mice"]),
        ("(NP (NN a) (,) (NN b) (. .))", "floresta", ["a", ",", "b", "."]),
        ("(NP (NN a) ($( -))", "negra", ["a", "-"]),
    ],
)
def test_the_option_that_a_refusal_names_works(text, dialect, words):
    with pytest.raises(PhrasalError, match=f"dialect=.{dialect}"):
        list(read_text(text, "t", dialect="penn"))
    assert [entry.tree.words() for entry in read_text(text, "t", dialect=dialect)] == [words]


def test_prose_beside_trees_may_nest_brackets(tmp_path):
    (tmp_path / "a.txt").write_text(f"((laughs))\n{'Cats sleep all day. ' * 10}")
    (tmp_path / "b.txt").write_text(CATS)
    assert below_roots(read_trees(tmp_path)) == [CATS]


@pytest.mark.slow
def test_each_command_takes_a_dialect(run, learned_file, tmp_path):
    gold, parses = tmp_path / "gold.mrg", tmp_path / "parses.mrg"
    gold.write_text("(NP (JJ far-off-far-off) (NNS mice-mouse))")
    parses.write_text("(ROOT (NP (JJ far-off) (NNS mice)))")
    for arguments, wanted in [
        (("load", tmp_path / "g.duckdb", gold), "a sentence: far-off/JJ mice/NNS\n"),
        (("parse", learned_file, gold, "--input", "trees"), " mice)"),
        (("chunk", learned_file, gold, "--input", "trees"), "mice"),
        (("eval", gold, "-"), "100.00"),
        (("compare", gold, parses, gold), "100.00"),
        (("draw", gold), "mice"),
    ]:
        done = run(*arguments, "--dialect", "icepahc", stdin=parses.read_text())
        assert done.returncode == 0, done.stderr
        assert wanted in done.stdout + done.stderr and "mouse" not in done.stdout


def test_a_wrong_dialect_is_refused(learned, load_trees):
    with pytest.raises(PhrasalError, match="did you mean negra"):
        load_trees(CATS, dialect="Negra2")
    with pytest.raises(PhrasalError, match=r"add input=.trees"):
        learned.parse(["a b"], dialect="penn")


@pytest.mark.parametrize("field", ["<s><parse>(ROOT {})</parse></s>", '"index":0,"parse":"(ROOT {})",'])
def test_corenlp_may_write_all_on_one_line(field):
    assert below_roots(read_text(field.format(CATS) * 3, "t")) == [CATS] * 3


def test_a_dialect_answers_to_its_other_treebanks():
    assert below_roots(read_text("(NP (NN-NK Tag))", "t", dialect="TIGER")) == ["(NP (NN Tag))"]
