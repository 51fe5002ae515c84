"""Copy the course to a work folder and open JupyterLab there.

Files that exist are never replaced. Options that are not listed here go to JupyterLab; put them
after FOLDER.
"""

import argparse
import os
from pathlib import Path

from qlib.commands._server import serve
from qlib.course.workspace import START_PAGE, copy_course


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", default="my-course", metavar="FOLDER", help="default: my-course"
    )
    parser.add_argument("--copy-only", action="store_true", help="stop after copying")
    parser.add_argument(
        "--no-solutions", action="store_true", help="leave out the solutions, for a hand-out"
    )
    parser.set_defaults(passed_on=[], own_flags=["--copy-only", "--no-solutions"])


def server_options(folder: Path, passed_on: list[str]) -> list[str]:
    """Localhost, the start page and the work folder, unless the user's options say otherwise."""
    defaults = {
        "ServerApp.root_dir": (str(folder), "notebook-dir"),
        "ServerApp.ip": ("127.0.0.1", "ip"),
        "LabApp.default_url": (f"/lab/tree/{START_PAGE}", ""),
    }
    given = {word.removeprefix("--").split("=")[0] for word in passed_on if word.startswith("--")}
    ours = [
        f"--{name}={value}"
        for name, (value, alias) in defaults.items()
        if not {name, alias} & given
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "allow-root" not in given:
        ours.append("--allow-root")  # in a container, root is often the only user
    return ours + passed_on


def run(args: argparse.Namespace) -> int:
    if args.copy_only and args.passed_on:
        raise ValueError(f"--copy-only starts no server, so {args.passed_on[0]} has no use")
    folder = Path(args.folder).expanduser().resolve()
    report = copy_course(folder, solutions=not args.no_solutions)
    print(f"{folder}: added {len(report.added)} notebooks, left {len(report.kept)} as they were.")
    if args.no_solutions and (folder / "solutions").exists():
        print("Warning: this folder already has solutions/. Use a new folder for a hand-out.")
    if report.outdated:
        print("The course has a newer version of these. Rename yours and run this again to get it:")
        print("\n".join(f"  {name}" for name in report.outdated))
    return 0 if args.copy_only else serve("jupyterlab", server_options(folder, args.passed_on))
