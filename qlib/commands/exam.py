"""Draw a practice exam into a new notebook.

Chapters 1, 2 and 4 give their old exam questions, and the other chapters their exercises.
"""

import argparse
import random
from pathlib import Path

from qlib.course.workspace import write_new


def _chapters(text: str) -> list[int]:
    try:
        return sorted({int(word) for word in text.split(",")})
    except ValueError:
        raise argparse.ArgumentTypeError(f"write numbers as in 1,2, not {text!r}") from None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", metavar="OUT.ipynb", type=Path, help="must not exist yet")
    parser.add_argument("--chapters", type=_chapters, default="1,2,4", help="default: 1,2,4")
    parser.add_argument("--questions", type=int, default=15, help="default: 15")
    parser.add_argument("--seed", type=int, help="the same seed draws the same exam")


def run(args: argparse.Namespace) -> int:
    from qlib.course import exams, notebooks

    if args.out.suffix != ".ipynb":
        raise ValueError(f"the name of the exam must end in .ipynb, unlike {args.out}")
    seed = random.SystemRandom().randrange(10_000) if args.seed is None else args.seed
    questions = exams.draw(args.chapters, args.questions, seed)
    options = f"--chapters {','.join(map(str, args.chapters))} --questions {len(questions)}"
    cells = exams.paper(questions, f"Drawn by `qlib exam {options} --seed {seed}`.")
    if not write_new(args.out.expanduser(), notebooks.as_bytes(cells)):
        raise ValueError(f"{args.out} exists already; choose another name")
    print(f"{args.out}: {len(questions)} questions, seed {seed}.")
    return 0
