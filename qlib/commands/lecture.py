"""Serve one lesson for a projector: code hidden, sliders live, on this machine only."""

import argparse
import os
import re
import tempfile
from importlib.util import find_spec
from pathlib import Path

from qlib.commands._server import kernel_path
from qlib.course import notebooks
from qlib.course.notebooks import Cell
from qlib.course.workspace import material

STYLE = """
:root, body {
  --jp-content-font-size1: 24px; --jp-code-font-size: 20px; --jp-ui-font-size1: 20px;
  --jp-widgets-font-size: 20px; --jp-widgets-inline-height: 40px;
}
.jp-Notebook { max-width: 1400px; margin: auto !important; }
.jp-RenderedHTMLCommon table { font-size: 20px !important; }
.jp-RenderedImage img { zoom: 1.4; }
.qlib-explorer { --jp-widgets-font-size: 14px; --jp-widgets-inline-height: 28px; zoom: 1.4; }
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lesson", help="a number such as 2.7, or the file of a notebook")
    parser.add_argument("--port", type=int, default=8866, help="default: 8866")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def find_lesson(lesson: str) -> Path:
    lessons = {}
    for path in sorted((material() / "notebooks").glob("*.ipynb")):
        number = re.match(r"(\d)-0?(\d+)-", path.name)
        lessons[f"{number[1]}.{number[2]}" if number else path.stem] = path
    if lesson in lessons:
        return lessons[lesson]
    if Path(lesson).expanduser().is_file():
        return Path(lesson).expanduser()
    raise ValueError(f"there is no lesson or file {lesson}; the lessons are {', '.join(lessons)}")


def for_projector(cells: list[Cell]) -> list[Cell]:
    """The lesson in large type, without the links to notebooks that this server does not have."""
    style = f"__import__('IPython').display.HTML({f'<style>{STYLE}</style>'!r})"
    shown = [
        cell for cell in cells if not (cell.text.startswith("---") and "[Contents]" in cell.text)
    ]
    return [Cell("code", style), *(c.unlinked() if c.kind == "markdown" else c for c in shown)]


def run(args: argparse.Namespace) -> int:
    lesson = find_lesson(args.lesson)
    cells = for_projector(notebooks.read(lesson).cells)
    if not 0 <= args.port <= 65535:
        raise ValueError(f"--port must be 0 to 65535, not {args.port}")
    if not find_spec("voila"):
        raise ValueError(
            "lecture mode needs Voila. Install it with `python -m pip install voila`, "
            f"or run `python start.py lecture {args.lesson}`, which does that for you"
        )
    from voila.app import Voila

    os.environ["PATH"] = kernel_path()
    with tempfile.TemporaryDirectory(prefix="qlib-") as folder:
        copy = Path(folder, lesson.name)
        copy.write_bytes(notebooks.as_bytes(cells))
        options = [str(copy), "--Voila.ip=127.0.0.1", f"--port={args.port}", "--token"]
        Voila.launch_instance(options + ["--no-browser"] * args.no_browser)
    return 0
