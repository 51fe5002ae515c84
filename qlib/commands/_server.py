"""Starts a Jupyter server from the Python environment that qlib is installed in."""

import os
import subprocess
import sys
import sysconfig


def kernel_path() -> str:
    """The stock kernel is a bare `python`: put ours first, as activating the environment would."""
    return os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])


def serve(module: str, options: list[str]) -> int:
    """Run `python -m module` until it ends, and return its exit code."""
    command = [sys.executable, "-m", module, *options]
    environment = os.environ | {"PATH": kernel_path()}
    sys.stdout.flush()
    if os.name == "posix":
        os.execve(sys.executable, command, environment)
    with subprocess.Popen(command, env=environment) as server:
        while True:
            try:
                return server.wait()
            except KeyboardInterrupt:
                continue  # the server had the same Ctrl+C, and shuts down by itself
