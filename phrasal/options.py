"""Options that several calls share are the fields of a record. Python and the shell both read it."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any, NamedTuple, TypeVar, get_args

from phrasal.errors import unknown

Result = TypeVar("Result")


class Help(NamedTuple):
    """The annotation of a field."""

    text: str
    metavar: str | None = None


Lines = Annotated[bool, Help("Make each line of raw text one sentence.")]
Keep = Annotated[
    list[str] | None,
    Help("Parse this kind of aside too, such as references, or all. It may be given several times.", "KIND"),
]


def with_options(
    parameter: str, record: Any, names: str = "", annotate: Callable[..., Any] | None = None
) -> Callable[[Callable[..., Result]], Callable[..., Result]]:
    """Where a function takes a `record`, let its callers give the fields by name: those `names`, or all.

    `annotate` makes the annotation of each from its name, type, default and `Help`.
    """
    fields, parameters = names.split() or record._fields, []
    for name in fields:
        (kind, help), default = get_args(record.__annotations__[name]), record._field_defaults[name]
        kind = annotate(name, kind, default, help) if annotate else kind
        parameters.append(
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind)
        )

    def decorate(function: Callable[..., Result]) -> Callable[..., Result]:
        own, spread = inspect.signature(function), dict[str, inspect.Parameter]()
        for each in own.parameters.values():
            spread |= {new.name: new for new in (parameters if each.name == parameter else [each])}

        @wraps(function)
        def call(*arguments: Any, **named: Any) -> Result:
            for name in named.keys() - spread.keys():
                raise unknown("option", name, spread)
            gathered = record(**{name: named.pop(name) for name in fields if name in named})
            return function(*arguments, **named, **{parameter: gathered})

        vars(call)["__signature__"] = own.replace(parameters=list(spread.values()))
        call.__annotations__ = {name: each.annotation for name, each in spread.items()}
        return call

    return decorate


def changed(record: Any) -> dict[str, Any]:
    """The fields that are not at their defaults, as the keywords of a call."""
    return {name: value for name, value in record._asdict().items() if value != record._field_defaults[name]}
