"""Runs a notebook's code in a fresh kernel, and collects the verdicts that `check` gives there."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from queue import Empty
from typing import Any

from qlib.course import checker
from qlib.course.checker import CheckResult

STARTUP_SECONDS = 120


@dataclass
class Run:
    """The last verdict on each exercise, each failed cell's error, and what cut the run short."""

    verdicts: dict[str, CheckResult] = field(default_factory=dict)
    errors: dict[int, str] = field(default_factory=dict)
    stopped: str = ""


def record_to(path: str) -> None:
    """In the kernel: write each verdict down at once, so that a later crash does not lose it."""

    def record(result: CheckResult) -> None:
        with open(path, "a", encoding="utf-8") as file:
            file.write(json.dumps(asdict(result)) + "\n")

    checker._listeners.append(record)


def _recorded(path: Path) -> dict[str, CheckResult]:
    verdicts = {}
    for line in path.read_bytes().splitlines() if path.is_file() else []:
        try:
            result = CheckResult(**json.loads(line))
        except (ValueError, TypeError):
            continue  # the kernel was stopped in the middle of this line
        verdicts[result.exercise] = result
    return verdicts


def _manager(scratch: Path) -> Any:
    """Starts this very Python, whatever kernel the notebook or the machine prefers."""
    from jupyter_client.kernelspec import KernelSpec
    from jupyter_client.manager import KernelManager

    command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    spec = KernelSpec(argv=[*command, "--HistoryManager.enabled=False"], language="python")

    class ThisPython(KernelManager):
        @property
        def kernel_spec(self) -> KernelSpec:
            return spec

    return ThisPython(connection_file=str(scratch / "kernel.json"))


def _execute(manager: Any, client: Any, code: str, deadline: float) -> str:
    """Run one cell and return its error, if any."""
    request = client.execute(code, allow_stdin=False, stop_on_error=False)
    while time.monotonic() < deadline:
        try:
            reply = client.get_shell_msg(timeout=0.2)
        except Empty:
            if not manager.is_alive():
                raise ChildProcessError from None
            continue
        if reply["parent_header"].get("msg_id") == request:
            content = reply["content"]
            return f"{content['ename']}: {content['evalue']}" if "ename" in content else ""
    raise TimeoutError


def run(cells: Sequence[str], seconds: float) -> Run:
    """Run code cells in order in an empty folder, past any errors, for `seconds` in all."""
    outcome = Run()
    with tempfile.TemporaryDirectory(prefix="qlib-", ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        record = scratch / "verdicts.jsonl"
        (scratch / "work").mkdir()
        manager = _manager(scratch)
        manager.start_kernel(
            cwd=str(scratch / "work"),
            env=os.environ | {"IPYTHONDIR": str(scratch / "ipython")},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        client = manager.client()
        index = 0
        try:
            client.start_channels(hb=False)
            client.wait_for_ready(timeout=STARTUP_SECONDS)
            client.iopub_channel.stop()  # output is of no use here, and may be endless
            recorder = f"__import__({__name__!r}, fromlist=['']).record_to({str(record)!r})"
            if error := _execute(manager, client, recorder, time.monotonic() + STARTUP_SECONDS):
                raise RuntimeError(error)
            deadline = time.monotonic() + seconds
            for index, code in enumerate(cells):
                if error := _execute(manager, client, code, deadline):
                    outcome.errors[index] = error
        except TimeoutError:
            outcome.stopped = f"timed out after {seconds:g} seconds, in code cell {index + 1}"
        except ChildProcessError:
            outcome.stopped = f"the kernel crashed in code cell {index + 1}"
        except RuntimeError as error:
            outcome.stopped = f"the kernel did not start: {error}"
        finally:
            client.stop_channels()
            manager.shutdown_kernel(now=True)
        outcome.verdicts = _recorded(record)
    return outcome
