"""Print a queue's steady state beside a simulated estimate.

For example: qlib solve M/M/3 --arrival-rate 5 --service-rate 2
"""

import argparse
import warnings

import qlib


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("notation", help="Kendall's notation, such as M/M/3, M/D/1 or G/G/2")
    add("--arrival-rate", type=float, required=True, help="jobs per unit of time")
    add("--service-rate", type=float, required=True, help="jobs per unit of time, for one server")
    add("--arrival-scv", type=float, help="needed where the arrivals are G or H2")
    add("--service-scv", type=float, help="needed where the service is G or H2")
    add("--jobs", type=int, default=200_000, help="jobs to simulate (default: %(default)s)")
    add("--seed", type=int, default=1, help="of the simulation (default: %(default)s)")


def run(args: argparse.Namespace) -> int:
    queue = qlib.Queue.from_kendall(
        args.notation,
        arrival_rate=args.arrival_rate,
        service_rate=args.service_rate,
        arrival_scv=args.arrival_scv,
        service_scv=args.service_scv,
    )
    columns: dict[str, object] = {}
    try:
        columns["formula"] = steady = queue.steady()
        notes = [f"Formula: {steady.method} ({'exact' if steady.exact else 'an approximation'})."]
    except qlib.UnavailableError:
        notes = ["No formula covers this queue."]
    if args.arrival_rate:
        with warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always", qlib.EstimateWarning)
            columns["simulation"] = queue.simulate(args.jobs, seed=args.seed).estimate()
        notes.append(f"Simulation: {args.jobs:,} jobs less the warm-up, with 95% intervals.")
        notes += [f"Warning: {doubt.message}" for doubt in doubts]
    else:
        notes.append("Nobody arrives, so there is nothing to simulate.")
    print(f"{queue.kendall} at load {queue.load:.4g}", qlib.compare(**columns), sep="\n\n")
    print("", *notes, sep="\n")
    return 0
