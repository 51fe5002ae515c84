import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

from qlib import Queue, UnavailableError, compare
from qlib.paths import replicate

QUEUE = Queue.from_kendall("M/M/1", arrival_rate=1, service_rate=2)


def test_every_executor_gives_the_same_runs():
    def waits(executor, seed=1):
        result = QUEUE.replicate(6, jobs=300, seed=seed, executor=executor, progress=False)
        return result.values["mean_wait"].tolist()

    with ThreadPoolExecutor(3) as threads:
        assert waits(threads) == waits(None)
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as processes:
        assert waits(processes) == waits(None)
        with pytest.raises(ValueError, match="top of a module"):
            replicate(lambda rng: 1, 2, executor=processes)
    assert len({*waits(None), *waits(None, seed=2)}) == 12


def test_the_intervals_cover_the_steady_state():
    result = QUEUE.replicate(20, jobs=5000, seed=1, progress=False)
    assert result.mean_wait.covers(0.5) and result.utilization.covers(0.5)
    assert result.mean_wait.high - result.mean_wait.low < 0.06
    assert repr(result.mean_wait) in repr(compare(runs=result))


def test_the_interval_is_students():
    result = replicate(lambda rng: {"x": rng.normal(), "y": True}, 8, seed=1, progress=False)
    x = result.values["x"]
    expected = stats.t.interval(0.95, 7, x.mean(), stats.sem(x))
    assert (result.x.low, result.x.high) == pytest.approx(expected)
    assert pickle.loads(pickle.dumps(result)).x == result.x
    with pytest.raises(UnavailableError, match="x, y"):
        _ = result.mean_wait


def test_more_runs_extend_the_same_streams():
    few, many = (replicate(np.random.Generator.random, n, seed=3, progress=False) for n in (3, 9))
    assert few.values["value"].tolist() == many.values["value"][:3].tolist()


@pytest.mark.parametrize("progress", [True, False])
def test_the_progress_bar(capsys, progress):
    replicate(lambda rng: 1e300, 3, progress=progress)
    assert ("0/3" in capsys.readouterr().err) == progress


@pytest.mark.parametrize(
    ("run", "runs", "cause"),
    [
        (lambda rng: 1, 1, "runs"),
        (lambda rng: 1, 1e12, "limit"),
        (lambda rng: np.nan, 2, "finite"),
        (lambda rng: "text", 2, "must return"),
        (5, 2, "function"),
    ],
)
def test_bad_requests(run, runs, cause):
    with pytest.raises(ValueError, match=cause):
        replicate(run, runs, progress=False)
