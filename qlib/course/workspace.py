"""Copies the course into a student's work folder, without ever replacing a file."""

import hashlib
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

FOLDERS = ("notebooks", "exercises", "solutions")
START_PAGE = "notebooks/00-start-here.ipynb"


def material() -> Path:
    """The folder that holds the three notebook folders: inside a wheel, or else the checkout."""
    here = Path(__file__).resolve().parent
    for root in (here / "material", here.parent.parent):
        if (root / START_PAGE).is_file():
            return root
    raise FileNotFoundError("the course's notebooks are missing; install qlib again")


def fingerprint(sources: Sequence[str]) -> str:
    """Identifies one edition of a notebook by the text of its cells."""
    return hashlib.sha256(json.dumps(list(sources)).encode()).hexdigest()[:16]


def _edition(path: Path) -> str | None:
    """The fingerprint stamped on a notebook when it was built. Working in it leaves that alone."""
    try:
        return json.loads(path.read_text(encoding="utf-8"))["metadata"]["qlib"]["edition"]
    except (OSError, ValueError, KeyError, TypeError):
        return None


@dataclass
class CopyReport:
    """What a copy did, as paths relative to the work folder."""

    added: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)
    outdated: list[str] = field(default_factory=list)


def write_new(path: Path, content: bytes) -> bool:
    """Write a file unless something of that name exists. Returns whether it was written."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except BaseException:
        path.unlink()  # half a notebook would otherwise pass for the student's own work
        raise
    return True


def _without_solution_links(content: bytes) -> bytes:
    """A notebook for a folder without solutions/. The build puts a dot before each such link."""
    link = r" · \[[Ss]olutions\]\(\.\./solutions/[\w-]+\.ipynb\)"
    return re.sub(link, "", content.decode("utf-8")).encode("utf-8")


def copy_course(target: Path, *, solutions: bool = True) -> CopyReport:
    """Add the notebooks that `target` lacks, and list those of which the course has a newer one."""
    root, report = material(), CopyReport()
    if target.exists() and not target.is_dir():
        raise ValueError(f"{target} is a file; name a folder to work in")
    for folder in FOLDERS if solutions else FOLDERS[:2]:
        for source in sorted((root / folder).glob("*.ipynb")):
            name, content = f"{folder}/{source.name}", source.read_bytes()
            if write_new(target / name, content if solutions else _without_solution_links(content)):
                report.added.append(name)
                continue
            report.kept.append(name)
            if _edition(target / name) != _edition(source):
                report.outdated.append(name)
    return report
