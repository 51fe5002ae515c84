"""The chapters and lessons of the course, in the order in which they are read."""

START = "00-start-here"

CHAPTERS = {
    1: "Building queues",
    2: "Exact results",
    3: "Approximations and interruptions",
    4: "Networks",
    5: "Control",
    6: "Pooled servers and queues out of equilibrium",
    7: "From a log to a staffing decision",
}
BOOK_CHAPTERS = range(1, 6)

LESSONS = [
    "1-01-preliminaries",
    "1-02-poisson",
    "1-03-discrete-time",
    "1-04-exponential",
    "1-05-single-server",
    "1-06-kendall",
    "1-07-random-walks",
    "2-01-stability",
    "2-02-renewal-reward",
    "2-03-empirical-measures",
    "2-04-level-crossing",
    "2-05-mm1",
    "2-06-birth-death",
    "2-07-pasta",
    "2-08-little",
    "2-09-batch-wait",
    "2-10-pollaczek-khinchine",
    "2-11-batch-distribution",
    "2-12-mg1-distribution",
    "2-13-concept-map",
    "3-01-sakasegawa",
    "3-02-setups",
    "3-03-adjustments",
    "3-04-failures",
    "4-01-open-networks",
    "4-02-tandem",
    "4-03-closed-networks",
    "4-04-mva",
    "5-01-n-policies",
    "6-01-pooling",
    "6-02-relaxation",
    "6-03-nth-wait",
    "6-04-build-up",
    "6-05-rush-hour",
    "6-06-schiphol",
    "7-01-reading-a-log",
    "7-02-staffing",
    "formula-sheet",
]

REFERENCE_PAGES = {START, "2-13-concept-map", "formula-sheet"}
"""Pages that have no exercises and need no explorer."""


def section(name: str) -> str:
    """The section of a file name: "2.7" for 2-07-pasta, "2.14" for 2-14a-..., else ""."""
    return f"{name[0]}.{int(name[2:4])}" if name[0].isdigit() and name[1] == "-" else ""
