"""The tests equal SciPy's, on values that `complexity`, `search` and the views give."""

import numpy as np
import polars as pl
import pytest
import studies
from scipy import stats

from phrasal.api.database import store_of
from phrasal.contrast import inference
from phrasal.contrast.comparison import Comparison
from phrasal.contrast.design import Design
from phrasal.contrast.inference import holm
from phrasal.contrast.observing import Subject

pytestmark = pytest.mark.filterwarnings("ignore::phrasal.errors.Note")


def named(table):
    return {row["measure"]: row for row in table.to_dicts()}


def lemma_rates(db, column):
    """For each lemma, its rate in each text, and then each text's value of the column."""
    counts = db.sql(
        f'select document, "{column}" as value, list(lemma) as lemmas from words '
        "join sentences using (corpus, sentence) join documents using (corpus, document) "
        "where is_word group by all order by document"
    )
    lists = counts["lemmas"].to_list()
    lemmas = {lemma for each in lists for lemma in each}
    rates = {lemma: np.array([1000 * each.count(lemma) / len(each) for each in lists]) for lemma in lemmas}
    return rates, counts["value"].to_numpy()


@pytest.mark.parametrize("unit", [None, "writer"])
def test_indices_and_constructions_equal_welchs_test(study, unit):
    found = named(study.contrast("level", unit=unit))
    by = [unit or "file", "level"]
    values = study.complexity(by=by).join(study.search(construction="passive", by=by, per=1000), by)
    for measure, column in {
        "MLT": "MLT",
        "CN/C": "CN/C",
        "MDD": "MDD",
        "passive": "passive_per_1000",
    }.items():
        a, b = (values.filter(level=level)[column].to_numpy() for level in "AB")
        row, pooled = found[measure], stats.ttest_ind(b, a)
        assert (row["n_A"], row["n_B"]) == ((30, 18) if unit is None else (10, 6))
        assert [row["mean_A"], row["sd_B"]] == pytest.approx([a.mean(), b.std(ddof=1)])
        assert row["p"] == pytest.approx(stats.ttest_ind(a, b, equal_var=False).pvalue, rel=1e-6)
        cohen = pooled.statistic * np.sqrt(1 / len(a) + 1 / len(b))
        assert row["effect"] == pytest.approx(cohen * (1 - 3 / (4 * pooled.df - 1)))
        assert row["effect_low"] < row["effect"] < row["effect_high"]


def test_what_was_planted_is_found_and_nothing_else(study):
    def findings(by, **options):
        return set(study.contrast(by, **options).filter(pl.col("p_adjusted") < 0.05)["measure"])

    assert {"passive", "CN/C"} <= findings("level")
    assert {"NP → DT JJ NN", "VP → VBN"} <= findings("level", of="rules")
    assert "VBN" in findings("level", of="tags") and "JJ" in findings("level", of="dependencies")
    assert "old" in findings("level", of="lemmas")
    assert findings("level", patterns={"old": "JJ < old", "stops": "/^nothing$/"}) == {"old"}
    assert findings("half") == findings("half", of="rules") == findings("class", of="lemmas") == set()


def test_a_rare_item_has_the_larger_p_of_two_tests(study):
    found, (rates, levels) = study.contrast("level", of="lemmas"), lemma_rates(study, "level")
    assert set(found["measure"]) == {lemma for lemma, each in rates.items() if np.count_nonzero(each) >= 3}
    assert set(found["test"]) == {"Welch's t", "Mann-Whitney U"} and found["p"].is_sorted()
    for lemma, row in named(found).items():
        a, b = (rates[lemma][levels == level] for level in "AB")
        p = stats.ttest_ind(a, b, equal_var=False).pvalue
        if abs(stats.skew(rates[lemma])) * (30 - 18) / np.sqrt(30 * 18 * 48) > 0.1:
            p = max(p, stats.mannwhitneyu(a, b, method="asymptotic").pvalue)
        assert row["p"] == pytest.approx(p, rel=1e-6)
        assert (row["n_with_A"], row["n_with_B"]) == (np.count_nonzero(a), np.count_nonzero(b))
        assert row["log_ratio"] * row["effect"] >= 0
        if a.any() and b.any():
            assert row["log_ratio"] == pytest.approx(np.log2(b.mean() / a.mean()))


def test_more_groups_get_an_analysis_of_variance(study):
    (rates, classes), checked = lemma_rates(study, "class"), set()
    for lemma, row in named(study.contrast("class", of="lemmas")).items():
        groups = [rates[lemma][classes == name] for name in "pqrs"]
        assert row["highest"] == "pqrs"[np.argmax([each.mean() for each in groups])]
        if row["test"] == "Kruskal-Wallis H":
            assert row["p"] == pytest.approx(stats.kruskal(*groups).pvalue, rel=1e-6)
        elif all(each.any() for each in groups):
            assert row["p"] == pytest.approx(stats.f_oneway(*groups, equal_var=False).pvalue, rel=1e-6)
        checked.add(row["test"])
        among = sum(len(each) * (each.mean() - rates[lemma].mean()) ** 2 for each in groups)
        within = (total := 48 * rates[lemma].var()) - among
        assert row["effect"] == pytest.approx(max((among - 3 * within / 44) / (total + within / 44), 0))
        assert row["effect_low"] <= row["effect"] <= row["effect_high"]
    assert checked == {"Kruskal-Wallis H", "Welch's ANOVA"}


@pytest.mark.parametrize(
    ("means", "deviations"),
    [((0, 1, 0, 1), (1, 1, 1, 1)), ((0, 0, 0, 1), (1, 1, 1, 5)), ((0, 40, 80, 0), (1, 1, 1, 1))],
)
def test_the_interval_of_omega_squared_covers_the_truth(study, means, deviations):
    design, runs = Design(store_of(study), "class", None, None, None), 400
    group = design.units["group"].to_numpy() - 1
    mean, deviation = np.array(means)[group], np.array(deviations)[group]
    names = list(map(str, range(runs)))
    comparison = Comparison(design, Subject([], indices=names))
    comparison.observations = pl.DataFrame(
        {
            "measure": np.repeat(names, 48),
            "unit": np.tile(design.units["unit"], runs),
            "count": 0,
            "value": np.random.default_rng(1).normal(mean, deviation, (runs, 48)).ravel(),
        }
    )
    found = inference.outcome(comparison.statistics(design.units), comparison.method)
    truth = mean.var() / (mean.var() + np.mean(deviation**2))
    assert 0.92 < np.mean((found.low <= truth) & (truth <= found.high)) < 0.995


def test_three_texts_of_like_length_that_share_a_word_make_no_finding(tmp_path):
    for number in range(6):
        (folder := tmp_path / "ab"[number % 2]).mkdir(exist_ok=True)
        trees = ["(ROOT (NP (NN rain)))"] * (100 + number) + ["(ROOT (NP (NN snow)))"] * (number % 2)
        (folder / f"{number}.mrg").write_text("\n".join(trees))
    row = named(studies.load(tmp_path, None).contrast("folder", of="words"))["snow"]
    assert row["p"] == pytest.approx(stats.mannwhitneyu([0, 0, 0], [1, 2, 3], method="asymptotic").pvalue)


def test_a_number_gets_a_rank_correlation(study):
    found, (rates, ages) = study.contrast("age", of="lemmas"), lemma_rates(study, "age")
    assert set(found["test"]) == {"Spearman's rho", "robust Pearson's r"}
    for lemma, row in named(found).items():
        wanted = stats.spearmanr(ages, rates[lemma])
        products = (stats.rankdata(ages) - 24.5) * (rates[lemma] - rates[lemma].mean())
        robust = 2 * stats.t.sf(abs(products.sum()) / np.sqrt((products**2).sum()), 46)
        is_rare = np.count_nonzero(rates[lemma]) < 24
        assert row["effect"] == pytest.approx(wanted.statistic)
        assert row["p"] == pytest.approx(max(wanted.pvalue, robust * is_rare), rel=1e-6)


def test_an_index_that_a_text_lacks_is_tested_on_the_others(texts, tmp_path):
    metadata = studies.write(tmp_path / "texts")
    (tmp_path / "texts/00.mrg").write_text("(ROOT (NP (NNS Things)))")
    db = studies.load(tmp_path / "texts", metadata)
    values = db.complexity(by=["file", "day"]).drop_nulls("MLT")
    row = named(db.contrast("day", of="indices"))["MLT"]
    wanted = stats.spearmanr(values["day"].to_physical(), values["MLT"])
    assert [row["n"], row["effect"], row["p"]] == pytest.approx([47, wanted.statistic, wanted.pvalue])


def test_one_long_text_makes_no_finding(tmp_path):
    metadata = studies.write(tmp_path / "texts")
    for file, times in {"00": 2_000, "01": 1, "02": 1}.items():
        with open(tmp_path / f"texts/{file}.mrg", "a") as trees:
            trees.write("\n(ROOT (S (NP (NNS whales)) (VP (VBP sing))))" * times)
    found = studies.load(tmp_path / "texts", metadata).contrast("half", of="lemmas")
    assert named(found)["whale"]["p"] > 0.2 and found["p_adjusted"].min() > 0.05


def test_holms_adjustment():
    adjusted = holm(np.array([0.04, np.nan, 0.01, 0.03, 0.6]))
    assert adjusted == pytest.approx([0.09, np.nan, 0.04, 0.09, 0.6], nan_ok=True)


@pytest.mark.parametrize(
    ("by", "options"),
    [
        ("level", {"of": "rules"}),
        ("class", {"of": "indices"}),
        ("age", {"patterns": {"it's": "VBN < {see}"}}),
    ],
)
def test_the_printed_query_gives_the_same_sums(study, by, options):
    printed, found = study.sql(study.contrast(by, sql=True, **options)), study.contrast(by, **options)
    shared = [name for name in found.columns if name.startswith(("n", "mean", "sd"))] + ["effect"]
    assert len(printed) == len(found) > 0
    for measure, row in named(found).items():
        assert [named(printed)[measure][name] for name in shared] == pytest.approx([row[n] for n in shared])


def test_a_labels_rules_are_compared_as_shares_of_it(study):
    texts = study.sql(
        "select level, 100 * avg((len(children) = 3)::integer) as share, "
        "count(*) filter (len(children) = 3) as n "
        "from phrases join sentences using (corpus, sentence) join documents using (corpus, document) "
        "where label = 'NP' group by level, document"
    )
    a, b = (texts.filter(level=level) for level in "AB")
    found, wanted = (
        named(study.contrast("level", of="rules", per="NP")),
        stats.ttest_ind(b["share"], a["share"], equal_var=False),
    )
    assert set(found) == {"NP → DT NN", "NP → DT JJ NN"}
    assert [found["NP → DT JJ NN"][name] for name in ("mean_A", "count_B", "t", "df")] == pytest.approx(
        [a["share"].mean(), b["n"].sum(), wanted.statistic, wanted.df]
    )
    with pytest.warns(UserWarning, match="left out .* with no 'SBAR'"):
        study.contrast("level", of="rules", per="SBAR")
