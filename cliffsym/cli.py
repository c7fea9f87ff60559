"""The command line: `cliffsym eval` and `cliffsym check`."""

from __future__ import annotations

import argparse
import math
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from . import __version__
from .checking import claims, commands, reports
from .checking.worker import Worker
from .notation.style import Style
from .support.errors import CliffsymError, InputError

_REPORTS = {".md": reports.markdown, ".markdown": reports.markdown, ".tex": reports.latex}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="cliffsym", description="Exact Clifford algebra.")
    parser.add_argument("--version", action="version", version=f"cliffsym {__version__}")
    subcommands = parser.add_subparsers(dest="command", required=True)
    evaluate = subcommands.add_parser(
        "eval",
        help="evaluate an expression",
        description="Evaluate text or LaTeX. Besides arithmetic: roots, inverse, det, charpoly, "
        "minpoly, exp, log, sqrt, fvs, matrix, derive and more.",
        epilog="Exit status: 0 done, 1 no such value or out of time, 2 bad input.",
    )
    evaluate.add_argument("expression", nargs="?", help='such as "roots(e1 - 2e23)"')
    evaluate.add_argument(
        "--algebra", default="3,0", help=f"{commands.ALGEBRA_HELP} (default: 3,0)"
    )
    evaluate.add_argument("--latex", action="store_true", help="print LaTeX")
    evaluate.add_argument("--blades", choices=["compact", "product", "wedge"], default="compact")
    evaluate.add_argument("--bold", action="store_true", help="bold blades in LaTeX")
    evaluate.add_argument("--letter", help="print another letter for e, such as gamma")
    evaluate.add_argument("--pseudoscalar", action="store_true", help="print I for it")
    evaluate.add_argument("--orient", default="", help="preferred orientations, such as e31")
    evaluate.add_argument(
        "--width", type=_width, help="break long results: characters, page, or a length such as 8cm"
    )
    evaluate.add_argument("--split", action="store_true", help="the spacetime split, with sigma_k")
    evaluate.add_argument("--dual", action="store_true", help="bivectors as I times a vector")
    evaluate.add_argument(
        "--no-brackets", action="store_true", help="in LaTeX, cos theta for cos(theta)"
    )
    evaluate.add_argument("--digits", type=int, help="evaluate numerically, to so many digits")
    evaluate.add_argument("--timeout", type=float, help="give up after this many seconds")
    check = subcommands.add_parser(
        "check",
        help="check a claims file",
        description="Give a verdict on each claim of a file.",
        epilog="Exit status: 0 all proved, 1 some refuted or undecided, 2 bad input.",
    )
    check.add_argument("file", help="the claims file, or - for standard input")
    check.add_argument("--algebra", help="the algebra before the first 'algebra' line")
    check.add_argument("--report", type=Path, help="write a report to this .md or .tex file")
    check.add_argument(
        "--timeout", type=float, default=30, help="seconds for a claim (default: 30)"
    )
    check.add_argument("--encoding", help="the file's encoding, if it is not detected")
    return parser


def _width(text: str) -> int | str:
    try:
        return int(text)
    except ValueError:
        return text


def _printed(options: argparse.Namespace) -> str:
    style = Style(
        options.blades,
        options.bold,
        options.letter,
        options.pseudoscalar,
        options.orient,
        options.width,
        split=options.split,
        dual=options.dual,
        brackets=not options.no_brackets,
        digits=options.digits,
    )
    value = commands.evaluate(commands.read_algebra(options.algebra), options.expression)
    if options.digits:  # text has no floats: its decimals are exact
        if not hasattr(value, "evalf"):
            raise InputError("--digits is for a number, a multivector or a matrix")
        value = value.evalf(options.digits + 5)
    return style.latex(value) if options.latex else style.text(value)


def _printer() -> Callable[[argparse.Namespace], str]:
    return _printed


def _evaluate(options: argparse.Namespace) -> int:
    with Worker(_printer) as worker:  # also without a timeout, so that Ctrl-C acts at once
        print(worker.ask(options, options.timeout))
    return 0


def _check(options: argparse.Namespace) -> int:
    report, source = options.report, options.file
    if report and report.suffix.lower() not in _REPORTS:
        raise InputError("the report's name must end in .md or .tex")
    if report and report.exists() and source != "-" and report.samefile(source):
        raise InputError("the report would overwrite the claims file")
    if report and not report.parent.is_dir():
        raise InputError(f"there is no folder {report.parent} for the report")
    with sys.stdin.buffer if source == "-" else open(source, "rb") as stream:
        text, note = claims.decode(stream.read(claims.MAX_BYTES + 1), options.encoding)
    if note:
        print(f"cliffsym: note: {note}", file=sys.stderr)
    statements = claims.statements(text)
    if not any(statement.kind == "claim" for statement in statements):
        raise InputError(f"{source} has no claims")
    if options.algebra:
        commands.read_algebra(options.algebra)
        statements.insert(0, claims.Statement(0, "algebra", options.algebra, options.algebra))
    outcomes = []
    for outcome in claims.check(statements, options.timeout):
        outcomes.append(outcome)
        print(reports.line(outcome), flush=True)
    print(reports.summary(outcomes))
    if report:
        title = f"Claims in {Path(source).name}"
        report.write_text(_REPORTS[report.suffix.lower()](title, outcomes), encoding="utf-8")
    statuses = {outcome.status for outcome in outcomes}
    return 2 if claims.ERROR in statuses else int(statuses != {"proved"})


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    parser = _parser()
    options, rest = parser.parse_known_args(arguments)
    if options.command == "eval" and options.expression is None:
        if len(rest) != 1 or rest[0].startswith("--"):
            parser.error("eval needs one expression, in quotes")
        options.expression = rest.pop()  # argparse takes "-e1" for a flag
    if rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if options.timeout is not None and not 0 < options.timeout < math.inf:
            raise InputError("the timeout must be a positive number of seconds")
        return _evaluate(options) if options.command == "eval" else _check(options)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (CliffsymError, OSError) as error:
        print(f"cliffsym: error: {error}", file=sys.stderr)
        return 1 if isinstance(error, commands.NO_VALUE) else 2
