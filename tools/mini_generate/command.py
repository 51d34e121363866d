"""The command line: a family, its parameters in order, and a seed."""

import argparse
import inspect
import signal
import sys
from collections.abc import Callable

from . import families

FAMILIES: dict[str, tuple[Callable[..., str], str]] = {
    "b": (families.model_b, "model B: random binary tables over N variables with D values"),
    "rb": (families.model_rb, "model RB: random tables of arity K, with a known threshold"),
    "qwh": (families.quasigroup, "a quasigroup of order N with holes; it has a solution"),
    "queens": (families.queens, "N queens"),
    "colouring": (families.colouring, "a random graph of N vertices, to be coloured"),
}


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="mini-generate", description="Print an XCSP3 instance. A seed fixes it.")
    choices = parser.add_subparsers(dest="family", required=True)
    for name, (generate, summary) in FAMILIES.items():
        family = choices.add_parser(name, help=summary, description=inspect.getdoc(generate))
        family.add_argument("--seed", type=int, default=0, help="the default is 0")
        for parameter in inspect.signature(generate).parameters.values():
            if parameter.name != "seed":
                family.add_argument(parameter.name, metavar=parameter.name.upper(), type=parameter.annotation)
    return parser


def main() -> None:
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    parser = make_parser()
    arguments = vars(parser.parse_args())
    generate, _ = FAMILIES[arguments["family"]]
    try:
        sys.stdout.write(generate(*(arguments[name] for name in inspect.signature(generate).parameters)))
    except ValueError as error:
        parser.error(str(error))
