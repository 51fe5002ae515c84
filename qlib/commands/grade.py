"""Run handed-in notebooks and write a row of marks for each file and exercise.

This runs the students' code with your rights. Use an account or a container that has nothing to
lose.
"""

import argparse
import math
import os
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="FOLDER", type=Path, help="or a single notebook")
    parser.add_argument("--out", type=Path, default="grades.csv", help="default: grades.csv")
    parser.add_argument(
        "--timeout", type=float, default=120, help="seconds for each notebook; default: 120"
    )
    parser.add_argument(
        "--jobs",
        type=int,
        default=min(4, os.cpu_count() or 1),
        help="notebooks to run at a time; default: one for each core, up to 4",
    )


def _check_target(out: Path, header: bytes) -> None:
    """Refuse before the long run, not after it. Only an earlier run's file may be replaced."""
    if not out.parent.is_dir():
        raise ValueError(f"--out: there is no folder {out.parent}")
    if out.exists():
        with out.open("r+b") as file:
            if file.read(len(header)) not in (header, b""):
                raise ValueError(f"--out: {out} exists and is not a file of grades; choose another")


def run(args: argparse.Namespace) -> int:
    from tqdm import tqdm

    from qlib.course import grading, notebooks

    folder, out = args.folder.expanduser(), args.out.expanduser()
    if not 0 < args.timeout < math.inf:
        raise ValueError(f"--timeout must be a positive number of seconds, not {args.timeout:g}")
    if args.jobs < 1:
        raise ValueError(f"--jobs must be at least 1, not {args.jobs}")
    if not folder.exists():
        raise ValueError(f"{folder} does not exist")
    root, files = (folder, notebooks.find(folder)) if folder.is_dir() else (folder.parent, [folder])
    if not files:
        raise ValueError(f"{folder} holds no notebooks")
    _check_target(out, grading.as_csv([]))

    def grade(path: Path) -> list[grading.Row]:
        return grading.grade(path, path.relative_to(root).as_posix(), args.timeout)

    pool = ThreadPoolExecutor(args.jobs)
    try:
        graded = tqdm(pool.map(grade, files), total=len(files), unit=" notebooks", ascii=True)
        rows = [row for of_one_file in graded for row in of_one_file]
    finally:
        pool.shutdown(cancel_futures=True)
    out.write_bytes(grading.as_csv(rows))
    counts = Counter(row.status for row in rows).most_common()
    print(f"{out}: " + ", ".join(f"{count} {status}" for status, count in counts) + ".")
    return 0
