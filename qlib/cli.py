"""The `qlib` command. Each module in qlib.commands is one subcommand."""

import argparse
import io
import pkgutil
import sys
from collections.abc import Sequence
from importlib import import_module

import qlib.commands


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="qlib", description="A queueing theory course that runs.")
    parser.add_argument("--version", action="version", version=f"qlib {qlib.__version__}")
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for found in pkgutil.iter_modules(qlib.commands.__path__):
        if found.name.startswith("_"):
            continue
        module = import_module(f"qlib.commands.{found.name}")
        summary = (module.__doc__ or "").strip().splitlines()[0]
        subparser = subparsers.add_parser(
            found.name, help=summary, description=module.__doc__, allow_abbrev=False
        )
        module.add_arguments(subparser)
        subparser.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a subcommand and return its exit code. Bad input gives one line and the code 2."""
    words = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a file name that the console lacks
    parser = _parser()
    args, unknown = parser.parse_known_args(words)
    if unknown and "passed_on" in args:
        # From the first unknown option on, all but our own flags is for the server: the 9000 of
        # `--port 9000` must not be taken for a positional argument of ours.
        cut = words.index(unknown[0])
        ours = words[:cut] + [word for word in words[cut:] if word in args.own_flags]
        passed_on = [word for word in words[cut:] if word not in args.own_flags]
        args = parser.parse_args(ours)
        args.passed_on = passed_on
    elif unknown:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    try:
        return int(args.run(args))
    except (ValueError, OSError) as error:
        print(f"qlib {args.command}: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
