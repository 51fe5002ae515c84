"""Build the notebooks from their sources: python -m authoring [NAME ...]"""

import argparse
from pathlib import Path

import nbformat
from nbclient.exceptions import CellExecutionError

from authoring import outputs, pages, source


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m authoring", description=__doc__)
    parser.add_argument("names", nargs="*", help="the start of a file name, such as 2-07 or 2-")
    parser.add_argument("--force", action="store_true", help="run even if the code is unchanged")
    parser.add_argument("--show", action="store_true", help="print the text output")
    parser.add_argument("--pictures", type=Path, metavar="FOLDER", help="save the figures there")
    return parser.parse_args()


def _build(path: Path, args: argparse.Namespace) -> None:
    for target, notebook in pages.notebooks_from(path).items():
        if args.force or not outputs.reuse(notebook, target):
            outputs.execute(notebook)
        target.parent.mkdir(exist_ok=True)
        text = nbformat.writes(notebook) + "\n"  # type: ignore[no-untyped-call]
        target.write_text(text, encoding="utf-8", newline="\n")
        folder = target.parent.name
        print(f"built {folder}/{target.name}", flush=True)
        if args.show and folder != "exercises":
            print(outputs.as_text(notebook))
        if args.pictures and folder != "exercises":
            outputs.save_pictures(notebook, args.pictures / f"{folder}-{target.stem}.png")


def main() -> int:
    args = _arguments()
    everything = source.sources("lessons") + source.sources("exercises")
    chosen = [path for path in everything if path.name.startswith(tuple(args.names or [""]))]
    if not chosen:
        raise SystemExit(f"no source file starts with {' or '.join(args.names)}")
    failed = 0
    for path in chosen:
        try:
            _build(path, args)
        except CellExecutionError as error:
            print(f"FAILED {path.parent.name}/{path.name}\n{str(error)[-2500:]}")
            failed += 1
    return 1 if failed else 0


if __name__ == "__main__":
    raise SystemExit(main())
