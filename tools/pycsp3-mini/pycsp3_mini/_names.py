"""Lets mini speak of the Python model, and not of the XML that it was compiled to.

PyCSP3 forgets where a constraint was written and what its own auxiliary variables stand for, so both are noted as they
are made. mini then reads a copy of the instance in which each constraint's id is its line and its comment.
"""

import ast
import builtins
import functools
import linecache
import re
import sys
from collections.abc import Callable
from copy import deepcopy
from itertools import takewhile
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple

from lxml import etree
from pycsp3.classes.entities import ECtr, ECtrs
from pycsp3.classes.main.constraints import auxiliary
from pycsp3.classes.main.variables import Variable
from pycsp3.tools import xcsp

LONGEST_MEANING = 80  # characters
END_OF_LABEL = "\u2063"  # invisible; what mini adds after it refers to the XML


class Origin(NamedTuple):
    file: str
    line: int
    argument: int | None  # of the call of satisfy() on that line, if the constraint was made within it
    is_added: bool = False  # by PyCSP3, at the end of satisfy(), to define an auxiliary variable


def current_origin() -> Origin | None:
    frame: FrameType | None = sys._getframe()
    argument, is_added = None, False
    while frame is not None and frame.f_globals.get("__name__", "").startswith(("pycsp3.", "pycsp3_mini.")):
        is_added = is_added or frame.f_code.co_name == "satisfy_from_auxiliary"
        if frame.f_code.co_name == "satisfy" and not is_added:
            argument = frame.f_locals.get("i")
        frame = frame.f_back
    return None if frame is None else Origin(frame.f_code.co_filename, frame.f_lineno, argument, is_added)


def remember_origins() -> None:
    make_constraint = ECtr.__init__
    maker = type(auxiliary())  # the class, since clear() makes a new instance
    make_variable = getattr(maker, "_Auxiliary__replace", None)
    declare_variable = maker.new_var

    def noting_birth(*arguments: Any) -> Any:
        variable = declare_variable(*arguments)
        variable.mini_origin = current_origin()
        return variable

    def noting_origin(self: Any, *arguments: Any) -> None:
        make_constraint(self, *arguments)
        self.mini_origin = current_origin()

    def noting_meaning(self: Any, replaced: Any, *arguments: Any, **keywords: Any) -> Any:
        assert make_variable is not None
        variable = make_variable(self, replaced, *arguments, **keywords)
        variable.mini_meaning = replaced
        return variable

    ECtr.__init__ = noting_origin
    maker.new_var = noting_birth
    maker._Auxiliary__replace = noting_meaning


@functools.lru_cache(maxsize=8)
def calls_of_satisfy(source: str) -> list[ast.Call]:
    try:
        nodes = ast.walk(ast.parse(source))
    except SyntaxError:
        return []
    return [node for node in nodes if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("satisfy")]


def line_of(origin: Origin) -> int:
    for call in calls_of_satisfy("".join(linecache.getlines(origin.file))):
        plain = not any(isinstance(argument, ast.Starred) for argument in call.args)
        if plain and call.lineno == origin.line and origin.argument is not None and origin.argument < len(call.args):
            return call.args[origin.argument].lineno
    return origin.line


def comment_above(origin: Origin) -> str:
    """That of the argument of satisfy() in which the origin lies."""
    source, line = linecache.getlines(origin.file), line_of(origin)
    arguments = [argument for call in calls_of_satisfy("".join(source)) for argument in call.args]
    first = next((a.lineno for a in arguments if a.lineno <= line <= (a.end_lineno or a.lineno)), 1)
    comments = list(takewhile(lambda text: text.lstrip().startswith("#"), reversed(source[: first - 1])))
    return re.sub(r"tag\(.*?\)", "", " ".join(text.strip("# \t\n") for text in reversed(comments))).strip()


def place_of(entity: Any) -> str:
    """Such as "queens.py:12", or "In[3]:2" in a notebook. A group is where its first constraint is. The definition
    of an auxiliary variable is where that variable was called for, and has the comment of that place."""
    while isinstance(entity, ECtrs) and entity.entities:
        entity = entity.entities[0]
    origin = getattr(entity, "mini_origin", None)
    if origin is None:
        return ""
    comment = ""
    if origin.is_added and (numbers := re.findall(r"aux_gb\[(\d+)\]", str(entity.constraint))):
        origin = getattr(Variable.name2obj[f"aux_gb[{max(map(int, numbers))}]"], "mini_origin", None) or origin
        comment = comment_above(origin)
    shell = getattr(builtins, "get_ipython", lambda: None)()
    cell = getattr(shell.compile, "format_code_name", lambda _: None)(origin.file) if shell else None
    return f"{cell[1] if cell else Path(origin.file).name}:{line_of(origin)}" + (comment and f", {comment}")


def split_group(group: Any, places: list[str]) -> None:
    """PyCSP3 gathers the definitions of one shape, wherever they come from."""
    rows = group.findall("args")
    if len(rows) != len(places) or len(set(places)) == 1 or group.getparent() is None:
        return
    for row in rows:
        group.remove(row)
    for row, place in zip(rows, places, strict=True):
        single = deepcopy(group)
        single.append(row)
        single.set("id", place)
        group.addprevious(single)
    group.getparent().remove(group)


def labelled_instance(compiled: Path, scratch: Path) -> Path:
    make_element = xcsp._element
    groups = []

    def with_place(name: Any, entity: Any = None, **keywords: Any) -> Any:
        element = make_element(name, entity, **keywords)
        if isinstance(entity, ECtr | ECtrs):
            element.set("id", place_of(entity))
        if element.tag == "group" and isinstance(entity, ECtrs):
            groups.append((element, entity.entities))
        return element

    xcsp._element = with_place
    try:
        document = xcsp.build_document()
    finally:
        xcsp._element = make_element
    if document is None:
        return compiled
    for group, members in groups:
        if all(getattr(getattr(member, "mini_origin", None), "is_added", False) for member in members):
            split_group(group, [place_of(member) for member in members])
    for element in document.iterfind("constraints//*[@id]"):
        comments = element.xpath("ancestor-or-self::*/@note")
        label = ", ".join(filter(None, [element.get("id"), *comments[-1:]]))
        element.set("id", label and label + END_OF_LABEL)
    copy = scratch / compiled.name
    copy.write_bytes(etree.tostring(document, pretty_print=True, encoding="UTF-8"))
    return copy


def meaning_of(name: str) -> str:
    """What one of PyCSP3's auxiliary variables stands for, if that is known and brief."""
    replaced = getattr(Variable.name2obj.get(name), "mini_meaning", None)
    if replaced is None:
        return name
    text = re.sub(r", *condition:.*", ")", str(replaced))  # by now the condition is that it equals this variable
    text = in_own_words(text.replace(name, "").replace("list:", "").replace(" ", ""))
    return f"({text})" if len(text) <= LONGEST_MEANING else name


def in_own_words(text: str, escape: Callable[[str], str] = str) -> str:
    text = re.sub(END_OF_LABEL + r"(\[\d+\])?( \(line \d+\))?", "", text)
    return re.sub(r"aux_gb\[\d+\]", lambda match: escape(meaning_of(match[0])), text)
