"""A parser's options. A new one is a field at the end of `ParserOptions`, and a key of `ParserKeywords`."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypedDict, TypeVar, Unpack

from phrasal.errors import PhrasalError, require_at_least, unknown
from phrasal.limits import MAX_LENGTH, MAX_TOKEN_SIZE, MEMORY_LIMIT
from phrasal.model.model import Model

DECODERS = ("neural", "cues", "brackets", "max-rule", "viterbi")

Fields = ParamSpec("Fields")
Owner = TypeVar("Owner")
Result = TypeVar("Result")


class ParserKeywords(TypedDict, total=False):
    """The type of every `**options`. Typing cannot derive it from the record, so a test compares them."""

    decoder: str | None
    exact: bool
    prune: float | None
    threads: int | None
    max_length: int
    memory_limit: int
    max_token_size: int
    fast: bool
    functions: bool
    lines: bool


class ParserOptions(NamedTuple):
    """`Grammar.parser` says what they mean. Pickles hold them by place, so their order stays."""

    decoder: str | None = None
    exact: bool = False
    prune: float | None = None
    threads: int | None = None
    max_length: int = MAX_LENGTH
    memory_limit: int = MEMORY_LIMIT
    max_token_size: int = MAX_TOKEN_SIZE
    fast: bool = False
    functions: bool = False
    lines: bool = False

    @classmethod
    def of(cls, *values: Any, **named: Unpack[ParserKeywords]) -> "ParserOptions":
        for name in named:
            if name not in cls._fields:
                raise unknown("option", name, cls._fields)
        return cls(*values, **named)

    def decoder_for(self, model: Model) -> str:
        best = "cues" if model.cues else "brackets"
        best = "neural" if model.network else "viterbi" if self.exact and len(model.members) == 1 else best
        decoder = self.decoder or best
        if decoder not in DECODERS:
            raise unknown("decoder", decoder, DECODERS)
        if decoder == "cues" and not model.cues:
            raise PhrasalError(
                "this grammar has no cues, as only clusterings and whole forests do; use brackets"
            )
        if decoder == "neural" and not model.network:
            raise PhrasalError(
                "this grammar has no network; name one that has with --grammar, "
                "or make one with `phrasal-db learn neural`"
            )
        return decoder

    def check(self) -> None:
        if self.prune is not None and not 0 < self.prune < 1:
            raise PhrasalError("--prune takes a posterior between 0 and 1, such as 0.001")
        if sum(map(bool, (self.fast, self.exact, self.prune))) > 1:
            raise PhrasalError("--fast, --exact and --prune each say how much to prune; give one of them")
        for name in ("threads", "max_length", "memory_limit", "max_token_size"):
            require_at_least(name.replace("_", "-"), getattr(self, name), 1)

    def fingerprint(self) -> str:
        """What decides the trees. An added option counts only when set, so that older shards still resume."""
        decoder, exact, prune, _, *limits = self[:7]
        added = list(self._asdict().items())[7:]
        changed = [(name, value) for name, value in added if value != self._field_defaults[name]]
        return repr((decoder, exact, prune, limits, *changed))


def as_keywords(
    record: Callable[Fields, ParserOptions],
) -> Callable[[Callable[[Owner, ParserOptions], Result]], Callable[Concatenate[Owner, Fields], Result]]:
    """Make a method that takes the record take its fields, which `help` and type checkers then see."""

    def decorate(method: Callable[[Owner, ParserOptions], Result]) -> Any:
        @wraps(method)
        def spread(self: Owner, **named: Unpack[ParserKeywords]) -> Result:
            return method(self, ParserOptions.of(**named))

        own = inspect.signature(method)
        fields = (
            each.replace(kind=each.KEYWORD_ONLY) for each in inspect.signature(record).parameters.values()
        )
        vars(spread)["__signature__"] = own.replace(parameters=[own.parameters["self"], *fields])
        return spread

    return decorate
