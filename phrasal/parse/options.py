"""A parser's options."""

from typing import TYPE_CHECKING, Annotated, NamedTuple

from phrasal.errors import PhrasalError, require_at_least, require_at_most_one, unknown
from phrasal.interfaces import command, option
from phrasal.limits import MAX_LENGTH, MAX_TOKEN_SIZE, MEMORY_LIMIT
from phrasal.options import Help, Keep, Lines
from phrasal.records import kinds_kept

if TYPE_CHECKING:
    from phrasal.formats.options import Reading
    from phrasal.model.model import Model

DECODERS = ("neural", "cues", "brackets", "max-rule", "viterbi")


class ParserOptions(NamedTuple):
    decoder: Annotated[
        str | None,
        Help("neural, cues, brackets, max-rule or viterbi. By default, the most accurate.", "NAME"),
    ] = None
    exact: Annotated[
        bool, Help("Prune nothing: exact Viterbi, or exact posteriors with another decoder.")
    ] = False
    prune: Annotated[
        float | None, Help("The least posterior that the first pass keeps. Higher is faster.", "P")
    ] = None
    threads: Annotated[int | None, Help("How many threads parse. By default, one a core.", "N")] = None
    max_length: Annotated[int, Help("A longer sentence gets a flat tree, or no values.", "N")] = MAX_LENGTH
    memory_limit: Annotated[int, Help("The most that one thread's chart may take.", "MB")] = MEMORY_LIMIT
    max_token_size: Annotated[
        int, Help("A sentence with a token of more characters gets a flat tree.", "N")
    ] = MAX_TOKEN_SIZE
    fast: Annotated[
        bool, Help("Parse faster, and about three points of F1 less accurately. Not for neural grammars.")
    ] = False
    functions: Annotated[bool, Help("Give phrases their function tags, as in NP-SBJ.")] = False
    lines: Lines = False
    keep: Keep = None

    def decoder_for(self, model: "Model") -> str:
        best = "cues" if model.cues else "brackets"
        decoder = self.decoder or (
            "neural" if model.network else "viterbi" if self.exact and len(model.members) == 1 else best
        )
        if decoder not in DECODERS:
            raise unknown("decoder", decoder, DECODERS)
        if decoder == "cues" and not model.cues:
            raise PhrasalError(
                "this grammar has no cues, as only clusterings and whole forests do; use brackets"
            )
        if decoder == "neural" and not model.network:
            raise PhrasalError(
                f"this grammar has no network; name one that has with {option('grammar')}, "
                f"or make one with {command('learn neural')}"
            )
        return decoder

    def reading_as(self, reading: "Reading") -> "ParserOptions":
        return self._replace(lines=reading.lines, keep=kinds_kept(reading.keep))

    def check(self) -> None:
        kinds_kept(self.keep)
        if self.prune is not None and not 0 < self.prune < 1:
            raise PhrasalError(f"{option('prune')} takes a posterior between 0 and 1, such as 0.001")
        require_at_most_one(fast=self.fast, exact=self.exact, prune=self.prune)
        for name in ("threads", "max_length", "memory_limit", "max_token_size"):
            require_at_least(name, getattr(self, name), 1)


BESIDE_READING = " ".join(name for name in ParserOptions._fields if name not in ("lines", "keep"))
