"""Set up the course and open it. Needs nothing but Python 3.11 or later.

python start.py          open JupyterLab on the start page
python start.py test     run all tests; further arguments go to pytest
python start.py ...      anything else goes to the qlib command
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"


def interpreter(folder: Path, system: str = os.name) -> Path:
    return folder / "Scripts" / "python.exe" if system == "nt" else folder / "bin" / "python"


def install(extra: str) -> None:
    """Make the environment and install the project, unless that was done for these very files."""
    files = [ROOT / "pyproject.toml", ROOT / "constraints.txt"]
    state = hashlib.sha256(b"".join([bytes(ROOT), *map(Path.read_bytes, files)])).hexdigest()
    stamp = VENV / f"installed-{extra or 'course'}"
    python = interpreter(VENV)
    if python.exists() and stamp.exists() and stamp.read_text(encoding="utf-8") == state:
        return
    print(f"Installing into {VENV}. This takes a few minutes, once.", flush=True)
    pip = [str(python), "-m", "pip"]
    if not python.exists() or subprocess.run([*pip, "--version"], capture_output=True).returncode:
        venv.create(VENV, with_pip=True)
    target = f".[{extra}]" if extra else "."
    subprocess.run(
        [*pip, "install", "-q", "-c", "constraints.txt", "-e", target], cwd=ROOT, check=True
    )
    stamp.write_text(state, encoding="utf-8")


def plan(words: list[str]) -> tuple[str, list[str]]:
    """The extra to install, and the arguments for the environment's Python."""
    if words[:1] == ["test"]:
        return "test", ["-m", "pytest", "-n", "auto", "--dist", "loadfile", *words[1:]]
    if not words or (words[0].startswith("--") and words[0] not in ("--help", "--version")):
        words = ["lab", str(ROOT / "my-course"), *words]
    return "lecture" if words[0] == "lecture" else "", ["-m", "qlib", *words]


def main(words: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("The course needs Python 3.11 or later; this is " + sys.version.split()[0])
    extra, arguments = plan(words)
    try:
        install(extra)
    except (subprocess.CalledProcessError, OSError) as error:
        sys.exit(f"The installation failed: {error}\nMend the cause and run this again.")
    command = [str(interpreter(VENV)), *arguments]
    with subprocess.Popen(command, cwd=ROOT if extra == "test" else None) as process:
        while True:
            try:
                return process.wait()
            except KeyboardInterrupt:
                continue  # the program had the same Ctrl+C, and ends by itself


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
