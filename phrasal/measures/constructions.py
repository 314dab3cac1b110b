"""Ready-made patterns for English. bench/measures.py measures them, and writes accuracy.csv.

Each must work on a parser's trees and on a treebank's. So none needs an empty element or a function tag, but
each passes over the one, and takes a hint from the other. None begins with @, which a spreadsheet would run.
Every node of a pattern is one more join, so a rare case is seldom worth one.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from phrasal.errors import PhrasalError, unknown
from phrasal.measures import word_classes as words

if TYPE_CHECKING:
    import polars as pl

_VERB = "VB|VBD|VBG|VBN|VBP|VBZ"
_TENSED = "MD|VBD|VBP|VBZ"
_WH = "@WHADJP|WHADVP|WHNP|WHPP"
_OVERT = "!<: -NONE-"
_NO_ADVERBIAL = "!== /-(ADV|EXT|LOC|MNR|PRP|TMP|VOC)/"
_OBJECT = f"@NP {_OVERT} !== NP-ADV|NP-TMP"
_INFINITIVE = "<= (@VP < TO)"


def _after(auxiliary: str) -> str:
    """Said of a verb. Its phrase may be one of several that share the auxiliary, or be the auxiliary's."""
    verb = f"({_VERB} < {auxiliary})"
    return f"[> (@VP [$-- {verb} | > (@VP !< {_VERB} $-- {verb})]) | $- {verb}]"


# Before a verb that has an object, or that has no passive as it is used here, 's is "has".
_AFTER_HAS = (
    "> (@VP $-- (VBZ < 's|’s|'S|’S)) "
    f"[< {words.INTRANSITIVE} | $+ ({_OBJECT}) | < {words.ACTIVE_BEFORE_INFINITIVE} $+ @S]"
)
_PASSIVE = f"VBN|VBD=verb {_after('{be|get}')} ![{_AFTER_HAS}]"
_AGENT = (
    "$++ (@PP !== PP-EXT|PP-LOC|PP-MNR|PP-TMP !< (IN !< {by}) "
    f"<= (@PP < (IN < {{by}} $++ @NP|SBAR "
    f"!$+ (@NP <: CD) !$+ (@NP <: (NN|NNP|RB < {words.TIMES_AND_MEANS})))))"
)
_REDUCED_PASSIVE = (
    f"VBN=verb !< {words.INTRANSITIVE} [!$+ ({_OBJECT}) | < {words.WITH_TWO_COMPLEMENTS}] "
    f"> (@VP !< @VP [> @NP $-- @NP !$- CC | > (@VP !< {_VERB} > @NP)])"
)
_PROGRESSIVE = (
    f"VBG=verb {_after('{be}')} ![< {{go}} $+ (@S|VP {_INFINITIVE})] "
    f"!>+(@VP) (@VP $- (@NP <- (NN|NNS < {words.PURSUITS})))"
)

_RELATIVE = "(@SBAR > @NP $-- @NP=noun)"
# The parser may leave a clause with "that" just outside its noun phrase. GUM labels a subject "who" NP-SBJ.
_WH_RELATIVE = (
    f"(@SBAR [< (@WHNP {_OVERT}) | <, (@NP < WDT|WP)] !== SBAR-NOM $-- @NP=noun [> @NP | <<, that $- @NP])"
)
_HAS_SUBJECT = f"<+(@S) (@NP|S|SBAR $++ @VP {_OVERT} !== NP-ADV|NP-TMP|S-ADV|S-PRP|SBAR-ADV|SBAR-TMP)"
# In "the bee that I think stung her", the gap is a subject after all.
_LOWER_GAP = f"<+(@VP|ADJP|SBAR) (@S < (@VP < {_TENSED}) !$- @WHNP !< (@NP {_OVERT}))"
# A trace, or a preposition or verb that lacks an object. There is none in "the news that bees sting us".
_GAP = (
    f"[<< -NONE- | << (@PP|PRT|VP <- IN|TO|RP) | << ({_VERB} !$++ @VP !< {words.INTRANSITIVE} "
    f"[!$+ (@NP|SBAR !== NP-TMP|SBAR-TMP) | < {words.WITH_TWO_COMPLEMENTS}])]"
)
_OBJECT_RELATIVE = (
    f"{_WH_RELATIVE} < (@S {_HAS_SUBJECT} !{_LOWER_GAP}) "
    f"[!<<, that | !$- (@NP <<- {words.WITH_THAT_CLAUSE}) {_GAP}]"
)
_COMPLEMENT = f"(@SBAR {_NO_ADVERBIAL} $-- ({_VERB}=verb !< {{be}}))"

_DOUBLE_OBJECT = (
    f"{_VERB}=verb > @VP [$+ (@NP {_OVERT} $++ (@NP $- @NP|PRT|ADVP !<: -NONE-|PRP {_NO_ADVERBIAL})) "
    f"[< {words.GIVING} | < {words.DOING_FOR} $+ (@NP <- (PRP|NNP !< it)) | < {{take}} $++ @S "
    "| < {do} $++ (@NP <<- favor|favour|harm)] "
    # The parser takes "gave us more time" to say when, and "wish us luck" to end in one phrase.
    "| < {cost|give|take} $+ (@NP <: PRP $+ (NP-TMP !<<, last|next|every|this)) "
    "| < {allow|bring|buy|give|offer|owe|send|show|teach|tell|wish} "
    "$+ (@S|NP <, (@NP !<- -NONE-|POS $+ @NP) !< @VP)]"
)
_PREPOSITIONAL_DATIVE = (
    f"{_VERB}=verb $++ ({_OBJECT} !<<- {words.IN_IDIOMS}) [$++ (PP-DTV <<, {{to}}) "
    f"| < {words.GIVING_TO} $++ (@PP <, (IN|TO < {{to}}) < @NP) "
    f"![< {{send}} $+ (@NP <<- {words.TRAVELLERS})]]"
)

# Without a question mark, "should you need more" is a condition, and "do yourself a favour" an order.
_YES_NO_QUESTION = (
    f"(@SQ !>+(@SQ) @SBARQ !< @SQ !$- {_WH}) "
    f"[: {{?|??|???|?!|!?}} | < ({_TENSED} !< had|Had|should|Should|May $++ (@NP !<< yourself))]"
)

# It is hard to, it is a pity that, makes it hard to. The clause may be beside the predicate or in it.
_PREDICATE = (
    f"@ADJP|NP|PP=predicate !<<, {{it}} "
    f"[$-- ({_VERB} < {words.LINKING}) | !== @PP $- (@NP <<, {{it}})] "
    f"[$++ (@S|SBAR|VP {_NO_ADVERBIAL} [{_INFINITIVE} | == @S < (@VP < VBG) | == @SBAR !<<, as|like|than]) "
    f"!<<- {words.FOR_A_PURPOSE} [== @ADJP | !$++ (@SBAR < {_WH})] "
    "| < (@S|SBAR|VP [<= (@VP < TO !< (@VP <: VB)) | <<, for|that|whether !< @WHNP]) "
    f"[== @ADJP !<= (@ADJP < (JJ|RB < {words.RAISING})) ![<<, so < @SBAR] "
    f"| <= (@NP < (NN < {words.JUDGMENTS}))]]"
)
# It takes time to, it makes sense to, it matters who, it is said that.
_PREDICATE_VERB = (
    f"{_VERB}=predicate [[< {{cost|hurt|take}} | $+ (@NP <<- difference|sense)] "
    f"$++ (@S|SBAR|VP <= (@S|VP {_INFINITIVE})) "
    "| $++ (@SBAR !== SBAR-ADV|SBAR-MNR|SBAR-PRP|SBAR-TMP) "
    f"[< {words.AFFECTING} | == VBN > (@VP $-- ({_VERB} < {{be}})) !$++ (@SBAR < @WHNP)]]"
)
_EXTRAPOSITION = (
    "PRP < {it} >>, (@NP $++ @VP|ADJP|NP "
    f"> (@S|SINV|SQ|VP !== S-CLF|SQ-CLF [<+(@VP) ({_PREDICATE}) | <+(@VP) ({_PREDICATE_VERB})]))"
)

_TABLE = {
    "passive": ("was stung, got stung", _PASSIVE),
    "passive-with-agent": ("was stung by a bee", f"{_PASSIVE} {_AGENT}"),
    "passive-without-agent": ("was stung", f"{_PASSIVE} !{_AGENT}"),
    "reduced-passive": ("the trees planted in 1950", _REDUCED_PASSIVE),
    "subject-relative": (
        "the bee that stung her",
        f"{_WH_RELATIVE} < (@S !< (@VP < TO) !{_HAS_SUBJECT})",
    ),
    "object-relative": ("the bees that she keeps, or talks to", _OBJECT_RELATIVE),
    "zero-relative": (
        "the bees she keeps",
        f"{_RELATIVE} [<, @S | <, ({_WH} <: -NONE-)] < (@S <+(@VP|S) {_TENSED} {_HAS_SUBJECT})",
    ),
    "double-object": ("gave us honey", _DOUBLE_OBJECT),
    "prepositional-dative": ("gave honey to us", _PREPOSITIONAL_DATIVE),
    "that-complement": ("said that it hurt", f"{_COMPLEMENT} < (IN < {{that}}) <, IN"),
    "zero-complement": ("said it hurt", f"{_COMPLEMENT} [<, @S | <, -NONE-] < (@S {_OVERT})"),
    "yes-no-question": ("Did it hurt?", _YES_NO_QUESTION),
    "wh-question": ("What stung her?", f"(@SBARQ < {_WH})"),
    "existential-there": ("there are bees", "EX"),
    "extraposition": ("it is hard to keep bees", _EXTRAPOSITION),
    "phrasal-verb": ("gave it up", f"{_VERB}=verb $++ @PRT=particle"),
    "progressive": ("is keeping", _PROGRESSIVE),
    "perfect": ("has kept", f"VBN|VBD=verb [{_after('{have}')} | {_AFTER_HAS}]"),
}
NAMES = frozenset(_TABLE)


def patterns(names: str | Sequence[str]) -> dict[str, str]:
    listed = [names] if isinstance(names, str) else names
    if not isinstance(listed, Sequence) or not listed:
        raise PhrasalError(f"construction is {names!r}; give a name, such as 'passive', or a list of them")
    for name in listed:
        if name not in _TABLE:
            raise unknown("construction", str(name), _TABLE)
    return {name: _TABLE[name][1] for name in listed}


def table() -> pl.DataFrame:
    import polars as pl

    rows = [(name, *rest) for name, rest in _TABLE.items()]
    return pl.DataFrame(rows, ["name", "example", "pattern"], orient="row")
