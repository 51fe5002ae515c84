"""Time and peak memory from one to ten million jobs, each run in a process of its own."""

import os
import subprocess
import sys
from collections.abc import Iterator

PROGRAM = """
import resource, sys, time
import qlib
servers, jobs = map(int, sys.argv[1:])
queue = qlib.Queue.from_kendall(f"M/M/{servers}", arrival_rate=0.9 * servers, service_rate=1)
queue.simulate(1000, seed=1)
start = time.perf_counter()
queue.simulate(jobs, seed=1).waits.mean()
taken = time.perf_counter() - start
unit = 1 if sys.platform == "darwin" else 1024
print(taken, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6)
"""


def lines() -> Iterator[str]:
    for servers in (1, 10):
        for jobs in (1_000_000, 3_000_000, 10_000_000):
            command = [sys.executable, "-c", PROGRAM, str(servers), str(jobs)]
            plain = os.environ | {"QLIB_FAST": "0"}
            runs = [subprocess.check_output(command, env=plain).split() for _ in range(3)]
            taken, memory = min(tuple(map(float, run)) for run in runs)
            limit = " (target: under 1,000)" if (servers, jobs) == (1, 10_000_000) else ""
            yield (
                f"M/M/{servers:<2} {jobs:>10,} jobs: {1e9 * taken / jobs:4.0f} ns a job, "
                f"peak memory {memory:4.0f} MB{limit}"
            )
