"""The values of start_from(), as the file that --start reads."""

import contextlib
from collections.abc import Iterator
from html import escape
from typing import Any

from pycsp3.classes.main.variables import Variable
from pycsp3.tools.utilities import ANY

from ._process import MiniError


def is_list(thing: Any) -> bool:
    return not isinstance(thing, str | Variable) and hasattr(thing, "__len__") and getattr(thing, "ndim", 1) > 0


def leaves_of(thing: Any) -> list[Any]:
    return [leaf for part in thing for leaf in leaves_of(part)] if is_list(thing) else [thing]


def text_of(variable: Variable, value: Any) -> str:
    if isinstance(value, str):
        return escape(value)
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        if int(value) == value:
            return str(int(value))
    raise MiniError(f"start_from() takes whole numbers or symbols, but {variable.id} has {value!r}")


def matched(variables: Any, values: Any) -> Iterator[tuple[Any, Any]]:
    """Item by item, or else one flat list against all the variables, with or without the array's holes."""
    flat = leaves_of(variables)
    for parts in (variables, flat, [variable for variable in flat if variable is not None]):
        if is_list(parts) and is_list(values) and len(parts) == len(values):
            return zip(parts, values, strict=True)
    raise MiniError("start_from() takes variables, and values in the same shape or in one flat list")


def pairs_in(variables: Any, values: Any) -> Iterator[tuple[str, str]]:
    if variables is None or values is None or values is ANY:
        return
    if isinstance(variables, Variable) and not is_list(values):
        yield variables.id, text_of(variables, values)
        return
    if not is_list(variables) and not isinstance(variables, Variable):
        raise MiniError(f"start_from() takes variables, not {variables!r}")
    for part, own in matched(variables, values):
        yield from pairs_in(part, own)


def instantiation_of(variables: Any, values: Any) -> str:
    pairs = dict(pairs_in(variables, values))
    return (
        f"<instantiation><list> {' '.join(pairs)} </list><values> {' '.join(pairs.values())} </values></instantiation>"
    )
