"""A small treebank of French dependencies. It is model-written, from a few patterns."""

import random

NOUNS = {"chat": "Masc", "chien": "Masc", "voisin": "Masc", "jardin": "Masc", "poule": "Fem", "vache": "Fem"}
VERBS = ("regarder", "chercher", "aimer", "laver", "pousser")


def noun_phrase(choose, relation, noun=None):
    """Rows of form, lemma, tag, features, the relation of the head, and relation."""
    noun, number = noun or choose(list(NOUNS)), choose(["Sing", "Plur"])
    gender, is_plural = NOUNS.get(noun, "Fem"), number == "Plur"
    article = "les" if is_plural else "le" if gender == "Masc" else "la"
    form = noun if noun == "souris" else noun + "s" * is_plural
    rows = [
        (article, "le", "DET", f"Number={number}", relation, "det"),
        (
            form,
            noun,
            "NOUN",
            f"Gender={gender}|Number={number}",
            "obj" if relation == "nmod" else "root",
            relation,
        ),
    ]
    return rows, number


def sentence(choose, name):
    (subject, number), verb = noun_phrase(choose, "nsubj"), choose(VERBS)
    form = verb[:-1] + "nt" * (number == "Plur")
    rows = [*subject, (form, verb, "VERB", f"Number={number}|Tense=Pres", None, "root")]
    rows += noun_phrase(choose, "obj", choose([None, None, "souris"]))[0]
    if choose([True, False]):
        rows += [("de", "de", "ADP", "_", "nmod", "case"), *noun_phrase(choose, "nmod")[0]]
    rows.append((".", ".", "PUNCT", "_", "root", "punct"))
    rows[0] = (rows[0][0].capitalize(), *rows[0][1:])
    places = {row[5]: place for place, row in enumerate(rows, 1)} | {None: 0}
    lines = []
    for place, (form, lemma, tag, features, head, relation) in enumerate(rows, 1):
        if form == "de" and (fused := {"le": "du", "les": "des"}.get(rows[place][0])):
            lines.append(f"{place}-{place + 1}\t{fused}" + "\t_" * 8)
        notes = "SpaceAfter=No" if place == len(rows) - 1 else "_"
        lines.append(
            f"{place}\t{form}\t{lemma}\t{tag}\t_\t{features}\t{places[head]}\t{relation}\t_\t{notes}"
        )
    text = (
        " ".join(row[0] for row in rows)
        .replace("de les ", "des ")
        .replace("de le ", "du ")
        .replace(" .", ".")
    )
    return "\n".join([f"# sent_id = {name}", f"# text = {text}", *lines, "\n"])


def treebank(count, seed=0):
    choose = random.Random(seed).choice
    return "".join(sentence(choose, f"s{seed}-{number}") for number in range(1, count + 1))


def tabbed(text):
    """Columns are written with spaces here, and a space in a word as ~."""
    lines = (line.strip() for line in text.strip().split("\n"))
    rows = (line if line.startswith("#") else "\t".join(line.split()).replace("~", " ") for line in lines)
    return "\n".join(rows) + "\n\n"
