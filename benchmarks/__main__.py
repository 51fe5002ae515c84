"""python -m benchmarks [simulation] [exact] [explorers] [scaling]"""

import argparse
from importlib import import_module

from benchmarks.timing import HEADER

PARTS = ["scaling", "simulation", "exact", "explorers"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {PARTS}; default: all")
    asked = parser.parse_args().parts or PARTS
    if unknown := set(asked) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}; the parts are {', '.join(PARTS)}")
    # Scaling goes first: a child process inherits its parent's peak memory.
    for part in (part for part in PARTS if part in asked):
        try:
            module = import_module(f"benchmarks.{part}")
        except ModuleNotFoundError as error:
            raise SystemExit(f"{error}. Install the peers: pip install -e '.[peers]'") from None
        print(f"\n{part}" if part == "scaling" else f"\n{HEADER}")
        for line in module.lines() if part == "scaling" else module.ratios():
            print(line, flush=True)


if __name__ == "__main__":
    main()
