import io
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from scipy import stats

import qlib
from qlib.cli import main
from qlib.data import DataWarning, example_log, fit_laws, poisson_check
from qlib.data.poisson import rescaled_gaps
from qlib.views import draw_fit

DAY = qlib.RateProfile([0.5, 3, 1, 2], step=60)


@pytest.fixture(scope="module")
def log():
    with pytest.warns(DataWarning, match="2 of"):
        return qlib.read_log(example_log(days=20))


def test_the_example_gives_back_the_model_that_made_it(log):
    per_hour = log.arrival_profile().rates * 60
    assert per_hour[8:17] == pytest.approx([30, 66, 78, 54, 30, 36, 48, 36, 18], abs=5)
    fits = log.fit_service()
    assert (fits.best.name, fits.best.distance < fits.noise) == ("lognormal", True)
    assert (fits.mean, fits.scv) == pytest.approx((4, 0.6), rel=0.08)
    assert log.mean_patience == pytest.approx(8, rel=0.15)
    assert log.poisson_check().plausible
    assert log.path.in_service(np.arange(20 * 1440) + 0.001).max() == 5


def test_rescaled_gaps_by_hand():
    gaps = rescaled_gaps(np.array([0, 5, 8, 15, 20.0]), 10)
    assert gaps == pytest.approx([-2 * math.log(5 / 10), -math.log(2 / 5), -math.log(5 / 10)])


@pytest.mark.parametrize("resolution", [0, 1])
def test_poisson_arrivals_fail_one_time_in_twenty(resolution):
    rng = np.random.default_rng(1)
    days = [DAY.arrival_times(rng) for _ in range(400)]
    days = [np.floor(day) if resolution else day for day in days]
    values = [poisson_check(day, 30, resolution=resolution, seed=rng).p_value for day in days]
    assert stats.kstest(values, "uniform").pvalue > 0.01


def test_other_arrivals_fail_and_the_verdict_says_how():
    regular = np.cumsum(qlib.Erlang(phases=3, mean=1).sample(500, seed=1))
    pairs = np.repeat(DAY.arrival_times(seed=1), 2)
    assert "too regular" in repr(poisson_check(regular, 30))
    assert "too bunched" in repr(poisson_check(pairs, 30, resolution=0.01))


def test_a_log_in_whole_minutes_is_not_failed_for_its_rounding():
    arrivals = np.floor(qlib.RateProfile([3], step=1000).arrival_times(seed=2))
    assert not poisson_check(arrivals, 30).plausible
    assert (
        qlib.read_log(pd.DataFrame({"arrival": arrivals, "service": 1})).poisson_check().plausible
    )


@pytest.mark.parametrize(
    ("law", "name"),
    [
        (qlib.Gamma(mean=2, scv=0.4), "gamma"),
        (qlib.Hyperexponential(mean=2, scv=4), "hyperexponential"),
    ],
)
def test_fits_find_the_law_and_agree_with_scipy(law, name):
    sample = law.sample(20_000, seed=1)
    fits = fit_laws(sample)
    assert fits.best.name == name
    for fit in fits.ranked:
        assert fit.law.mean == pytest.approx(sample.mean())
        assert fit.law.scv == pytest.approx(1 if fit.name == "exponential" else fits.scv)
        assert fit.distance == pytest.approx(stats.kstest(sample, fit.law.cdf).statistic)


def test_constant_times():
    assert fit_laws([0.1] * 7).best[::2] == ("deterministic", 0)


EXTREMES = st.sampled_from([0, 1e-300, 1e-9, 1, 2.5, 1e9, 1e300, -1, math.inf, math.nan])


@given(st.lists(EXTREMES, max_size=3), EXTREMES, EXTREMES)
def test_extreme_numbers(times, step, resolution):
    for numbers in (
        lambda: [fit.distance for fit in fit_laws(times).ranked],
        lambda: [poisson_check(times * 20, step, resolution=resolution).p_value],
    ):
        try:
            assert all(0 <= number <= 1 for number in numbers())
        except ValueError:
            continue


def test_the_picture_shows_each_density_and_tail():
    left, right = Figure().subplots(1, 2)
    fits = fit_laws(qlib.Exponential(mean=2).sample(500, seed=1))
    draw_fit(left, right, fits)
    position = [fit.name for fit in fits.ranked].index("exponential")
    x, density = left.lines[position].get_data()
    assert density == pytest.approx(np.exp(-x / fits.mean) / fits.mean, rel=1e-3)
    x, tail = right.lines[position + 1].get_data()
    assert tail == pytest.approx(np.exp(-x / fits.mean))


def test_replay():
    rows = ["2025-03-13 9:00,10", "2025-03-13 9:01,10", "2025-03-13 9:02,", "2025-03-14 8:30,10"]
    log = qlib.read_log(io.StringIO("\n".join(["arrival,service", *rows])))
    assert log.replay(1).waits.tolist() == [0, 9, 0]
    assert log.replay(2).waits.tolist() == [0, 0, 0]
    assert log.replay({540: 1, 1020: 0}, daily=True).waits.tolist() == [0, 9, 30]
    assert log.replay(1, patience=math.inf).waits.tolist() == [0, 9, 18, 0]
    hasty = log.replay(1, patience=qlib.Deterministic(10))
    assert hasty.abandoned.tolist() == [False, False, True, False]


def test_replay_with_the_same_staff_gives_the_logged_waits(log):
    replayed = log.replay(5)
    assert np.median(np.abs(replayed.waits - log.path.waits)) == 0
    assert replayed.waits.mean() == pytest.approx(log.path.waits.mean(), rel=0.03)


def test_the_command_prints_the_report_and_the_measures(save, capsys):
    file = save("came;start;end\n01/02/2025 9:00;9:00;9:04\n01/02/2025 9:01;9:04;9:06\nx;;\n")
    assert main(["analyze", str(file), "--arrival", "came"]) == 2
    assert "--dayfirst or --no-dayfirst" in capsys.readouterr().err
    assert main(["analyze", str(file), "--arrival", "came", "--dayfirst", "--replay", "2"]) == 0
    printed = capsys.readouterr().out
    lines = [line.split() for line in printed.splitlines()]
    assert ["served", "2"] in lines and ["mean_wait", "E[W_Q]", "1.5", "0"] in lines
    assert "such as 'x'" in printed and "No Poisson check" in printed and printed.isascii()
    assert main(["analyze", str(file.with_name("absent.csv"))]) == 2


def test_the_command_says_what_its_figures_leave_out(save, capsys):
    served = "".join(f"9:{k:02},9:{k:02},9:{k + 1 + k % 2 * 9:02},\n" for k in range(40))
    file = save(f"arrival,start,end,gave up\n{served}9:05,0:00,0:00,9:08\n9:06,0:00,0:00,\n")
    assert main(["analyze", str(file)]) == 2
    assert '--missing="0:00:00"' in capsys.readouterr().err
    assert main(["analyze", str(file), "--missing=0:00:00", "--replay", "9"]) == 0
    printed = capsys.readouterr().out
    assert "exponential: 3 minutes" in printed and "left out of that mean: 1." in printed
    assert "leaves out the unserved" in printed and "None of these fits" in printed
