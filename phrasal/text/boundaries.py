"""Where a sentence ends, judged from the punctuation and the words around it."""

import re
from collections.abc import Sequence

from phrasal.text import english
from phrasal.text.clippings import is_clipped_name
from phrasal.text.conventions import Conventions
from phrasal.text.layout import Placed, is_broken, is_numbering
from phrasal.text.scanning import FACE
from phrasal.text.shortenings import is_shortened, may_be_shortened
from phrasal.text.words import Stop, Word

LOOKAHEAD = 10  # words, enough to see past most brackets
_LONGEST_SPEAKER = 4  # words, as in: "Why?" Mr. John Smith asked
_TYPED_FACE = re.compile(f"{FACE}$")
_NUMBER = re.compile(r"[#$(]?[A-Z]{0,3}\d|[IVX]{2,}\b")


def ends_with_line(sentence: Sequence[Placed], conventions: Conventions) -> bool:
    """Whether words that reach the end of a line finish a sentence, whatever the next line holds."""
    word = sentence[-1].word
    if word.stop is Stop.QUESTION:
        return not word.closers
    if word.stop is not Stop.PERIOD or is_numbering(sentence) or _is_initial(sentence):
        return False
    if word.closers:
        return True
    if may_be_shortened(sentence, conventions):
        return False
    is_short = word.stem.lower() in english.TITLES or word.stem.lower() in english.NUMBERED
    return not (word.stem == "al" or (is_short and word.stem[0].isupper()))


def ends(sentence: Sequence[Placed], ahead: Sequence[Placed], conventions: Conventions) -> bool:
    """Whether a sentence ends here, before the words `ahead`."""
    if sentence[-1].written.endswith("\xad"):
        return False
    if ahead[0].starts_line and is_broken(sentence, ahead[0], conventions):
        return True
    last, following = sentence[-1].word, ahead[0].word
    # An emoji or a bracket may stand between the stop and this place.
    word = next((each.word for each in sentence[:-9:-1] if not each.word.trails), last)
    if word.stop is Stop.NONE:
        ends_in_face = last.may_end and last.text[-1] not in "\"'”»]}" and last.text not in (")", "-RRB-")
        return ends_in_face and bool(word.core) and _starts_after_face(last, ahead, conventions)
    if following.text[0] in ",;:" or (not following.core and following.stop is not Stop.NONE):
        return False
    if following.trails and not _opens_quotation(sentence, following):
        return False
    if is_numbering(sentence) or (len(sentence) == 1 and not word.core):
        return False
    if not following.core and len(ahead) > 1:
        following = ahead[1].word
    if is_shortened(sentence, ahead, conventions):
        return False
    if word.stop is Stop.ABBREVIATION:
        return _abbreviation_ends(sentence, word, ahead, conventions)
    if word.stop is Stop.PERIOD:
        return _period_ends(sentence, word, following, conventions)
    if following.is_lower:
        # Some people write no capitals, but others write: Oh! how nice.
        is_casual = sentence[0].word.is_lower or following.core == "i" or word.text[-2:] in ("!!", "??")
        is_bare = not word.closers and last.text[-1] not in "\"'”)"
        return following.text[0] == "[" or (word.stop is Stop.QUESTION and is_casual and is_bare)
    if word.stop is Stop.ELLIPSIS and not word.closers:
        is_cut_short = word.core in english.UNFINISHED and not following.is_opener
        return following.core[:1].isupper() and following.core != "I" and not is_cut_short
    is_aside = word.closers == ")" and word.text[0] == "(" and len(sentence) > 1 and not following.is_opener
    return not (is_aside or _names_speaker(word, ahead) or (word.closers and following.text[0] == "("))


def _starts_after_face(face: Word, ahead: Sequence[Placed], conventions: Conventions) -> bool:
    """A typed face closes what was said, but an emoji may stand for a word, as in: I ♥ New York."""
    following = ahead[0].word
    if following.is_opener:
        return True
    if _TYPED_FACE.search(face.text):
        return following.core[:1].isupper()
    is_name = len(ahead) > 1 and following.text.isalpha() and not ahead[1].word.is_lower
    return conventions.is_common(following.core) and not is_name


def _period_ends(sentence: Sequence[Placed], word: Word, following: Word, conventions: Conventions) -> bool:
    stem = word.stem.lower()
    if word.closers:
        return not following.is_lower or following.text[0] == "["
    if _is_initial(sentence):
        before = sentence[-2].word.core if len(sentence) > 1 else "A"
        is_label = before not in english.UNFINISHED and not before.istitle()  # vitamin C.
        return following.is_opener or (is_label and conventions.is_common(following.core))
    if following.is_lower:
        if stem == "no" and len(sentence) > 1 and sentence[-2].word.text.lower() in english.BEFORE_NUMBER:
            return False
        is_word = len(stem) > 4 or not stem.isalpha() or conventions.count(word.stem) > 0
        return is_word and stem not in english.SHORTENED
    if stem == "al":
        return following.is_opener or conventions.is_common(following.core)
    if stem in english.TITLES and word.stem[0].isupper():
        return following.is_opener
    return not (stem in english.NUMBERED and _NUMBER.match(following.text))


def _abbreviation_ends(
    sentence: Sequence[Placed], word: Word, ahead: Sequence[Placed], conventions: Conventions
) -> bool:
    following = ahead[0].word
    stem, core = word.stem.lower(), following.core
    if stem in english.NEVER_LAST or not core[:1].isupper():
        return False
    if following.is_opener or word.closers.strip(")"):
        return True
    if word.stem.istitle() and is_clipped_name(following, conventions):
        return False
    if stem in english.OFTEN_LAST:
        is_lead_in = len(sentence) <= 4 and sentence[0].word.core in ("At", "By", "Around", "In")
        is_new = core.istitle() and core.lower() not in english.CALENDAR and following.text[0] != "("
        return is_new and not is_lead_in
    # Being common is not enough, because of the U.S. Space Force.
    stands_alone = ahead[min(1, len(ahead) - 1)].word.is_lower or following.text[-1] == ","
    is_likely = len(sentence) > 3 and stands_alone
    return is_likely and conventions.is_common(core)


def _is_initial(sentence: Sequence[Placed]) -> bool:
    """Whether the last word is a letter and a full stop, but not a unit as in 5 g. or the pronoun."""
    word = sentence[-1].word
    if len(word.stem) != 1 or word.stem.lower() == word.stem.upper() or word.core != word.stem:
        return False
    before = sentence[-2].word.text if len(sentence) > 1 else ""
    is_unit = before[-1:].isdigit() and word.stem not in "abp"
    return not (is_unit or (word.stem == "I" and before.islower()))


def _opens_quotation(sentence: Sequence[Placed], word: Word) -> bool:
    """Whether a straight quotation mark that stands alone opens."""
    return word.text == '"' and sum(each.word.text.count('"') for each in sentence) % 2 == 0


def _names_speaker(word: Word, ahead: Sequence[Placed]) -> bool:
    """Whether a quotation goes on with something like: Tom asked."""
    if not word.closers.strip(")]") or not ahead[0].word.text[0].isalpha():
        return False
    words = [placed.word for placed in ahead[:_LONGEST_SPEAKER]]
    for index, each in enumerate(words, 1):
        if each.core in english.SPEECH_VERBS:
            return index == len(words) or words[index].text not in ("that", "nothing")
        is_name = each.core[:1].isupper() and not each.is_opener
        if not is_name or each.text[-1] in ',?!"”' or (each.stop is Stop.PERIOD and len(each.stem) > 4):
            break
    return False
