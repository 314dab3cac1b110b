"""The classes of English words that the constructions ask for, each as a node of lemmas in a pattern.

Most verbs of giving are the commoner ones in the lists for the dative alternation of Levin (1993), English
Verb Classes and Alternations. The other classes are our own.
"""


def _lemmas(*lists: str) -> str:
    return "{" + "|".join(sorted(set(" ".join(lists).split()))) + "}"


# Giving, future having, sending, throwing, and passing on a message: gave us honey, gave honey to us.
_ALTERNATING = """
    feed give lease lend loan pass pay refund rent repay sell serve
    allocate allot assign award bequeath grant guarantee issue offer owe promise
    forward hand mail send resend ship toss
    quote read relay show teach tell write e-mail email fax text wire"""
_ONLY_WITH_TO = "deliver donate entrust present provide"
_ONLY_WITH_TWO = """
    accord afford allow ask assure bet bill cause charge cost deny envy fine forgive refuse save spare tip
    wish"""
GIVING_TO = _lemmas(_ALTERNATING, _ONLY_WITH_TO)
GIVING = _lemmas(_ALTERNATING, _ONLY_WITH_TWO, "bring buy get provide")
# These have so many other uses that two noun phrases after them are seldom two objects.
DOING_FOR = _lemmas(
    """bake book build catch cook cut do draw earn fetch find fix gain leave order pour prepare
    run set sing slip steal take throw trade win"""
)
# What is sent to a place, and given to no one.
TRAVELLERS = _lemmas("me us him her child daughter kid people son soldier student troop")
# Give birth to, where nothing is given.
IN_IDIOMS = _lemmas("birth rise way")

INTRANSITIVE = _lemmas(
    """appear arrive be become come die disappear escape exist fail fall get go happen live occur rain remain
    rise seem sleep snow stay succeed talk travel wait"""
)
ACTIVE_BEFORE_INFINITIVE = _lemmas(
    "agree begin choose decide learn manage promise refuse start stop try want"
)
# With two complements, so that one is left in a passive or a relative clause.
WITH_TWO_COMPLEMENTS = _lemmas(
    _ALTERNATING, _ONLY_WITH_TWO, "bring call consider date dub entitle find label leave make name term title"
)

# My hobby is keeping bees, where nothing is in progress.
PURSUITS = _lemmas("advantage aim ambition disadvantage dream goal hobby pastime purpose")

# After "by", these tell when or how, and not who.
TIMES_AND_MEANS = _lemmas(
    """monday tuesday wednesday thursday friday saturday sunday january february march april may june july
    august september october november december dawn far midnight noon now then today tomorrow tonight
    accident air boat bus car chance default e-mail email fax hand land mail mistake phone plane post sea
    telephone train"""
)

# After these, "that" begins what is claimed, or stands for "why" or "how".
WITH_THAT_CLAUSE = _lemmas("effect event extent fact likelihood possibility probability reason sense way")

LINKING = _lemmas("appear be become feel get look prove remain seem sound")
# Their subject may be a clause: it matters who keeps bees.
AFFECTING = _lemmas(
    """amaze amuse annoy bother dawn follow happen hurt interest matter occur please sadden shock strike
    surprise turn upset worry"""
)
# The subject of these is also that of the infinitive: it is likely to rain.
RAISING = _lemmas(
    "able about apt bound certain due enough free likely ready sure too unable unlikely willing"
)
# It is a pleasure to keep bees.
JUDGMENTS = _lemmas(
    """duty fact honor honour idea job mistake pity pleasure privilege responsibility secret shame surprise
    wonder"""
)
# Said of a thing: it is a way to keep bees, it is big enough to keep bees.
FOR_A_PURPOSE = _lemmas("chance enough method opportunity place tool way")
