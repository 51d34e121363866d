"""The values of start_from(), as the file that --start reads."""

from collections.abc import Iterator
from html import escape
from typing import Any

from pycsp3.classes.main.variables import Variable
from pycsp3.tools.utilities import ANY

from ._process import MiniError


def pairs_in(variables: Any, values: Any) -> Iterator[tuple[str, str]]:
    if variables is None or values is None or values is ANY:
        return
    if isinstance(variables, Variable):
        yield variables.id, escape(str(int(values) if isinstance(values, bool) else values))
    elif isinstance(variables, list | tuple) and hasattr(values, "__len__") and len(values) == len(variables):
        for part, own in zip(variables, values, strict=True):
            yield from pairs_in(part, own)
    else:
        raise MiniError("start_from() takes variables, and values in the same shape")


def instantiation_of(variables: Any, values: Any) -> str:
    pairs = dict(pairs_in(variables, values))
    return (
        f"<instantiation><list> {' '.join(pairs)} </list><values> {' '.join(pairs.values())} </values></instantiation>"
    )
