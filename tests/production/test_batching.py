import pytest
from hypothesis import given
from hypothesis import strategies as st

import qlib
from qlib import Deterministic, Exponential, Gamma
from qlib.paths import simulate_setups
from qlib.steady import batch_sojourn, best_batch, smallest_batch
from tests.networks.chains import near

SERVICE, SETUP = Exponential(mean=0.25), Gamma(mean=2, scv=0.25)


def test_the_textbooks_paint_shop():
    red = batch_sojourn(3, SERVICE, SETUP, 30, family_rate=0.5)
    assert (red.utilization, red.batch_service_scv) == pytest.approx((0.95, 0.03185595567867036))
    assert (red.mean_to_form, red.mean_at_server) == (29, 5.875)
    assert red.mean_sojourn == pytest.approx(40.75833333333333)
    assert "not exact" in repr(red)
    assert best_batch(3, SERVICE, SETUP, family_rate=0.5) == 29


def test_a_load_of_exactly_one_is_too_much():
    assert smallest_batch(3, SERVICE, SETUP) == 25
    assert smallest_batch(1, Deterministic(0.7), Deterministic(0.3)) == 2
    assert smallest_batch(0, SERVICE, SETUP) == 1
    with pytest.raises(qlib.UnstableError, match="25 or more"):
        batch_sojourn(3, SERVICE, SETUP, 24)
    with pytest.raises(qlib.UnstableError, match="without setups"):
        smallest_batch(4, SERVICE, SETUP)


@given(st.floats(0.1, 3.5), st.floats(0.01, 5), st.floats(0, 9), st.floats(0.05, 1), st.booleans())
def test_the_best_batch_is_the_best_of_a_plain_search(rate, time, scv, share, together):
    machine = rate, SERVICE, Gamma(mean=time, scv=scv)
    options = {"family_rate": share * rate, "arrival_scv": scv, "leave_together": together}
    first = smallest_batch(*machine)
    times = [batch_sojourn(*machine, first + k, **options).mean_sojourn for k in range(200)]
    assert best_batch(*machine, **options) == first + times.index(min(times))


def test_batches_of_one_are_an_m_g_1_queue():
    formula = batch_sojourn(0.3, SERVICE, SETUP, 1)
    run = simulate_setups(
        Exponential(rate=0.3), SERVICE, setup=SETUP, batch_size=1, jobs=10**5, seed=1
    )
    assert near(run.estimate().mean_sojourn, formula.mean_sojourn, widths=1.5)


@pytest.mark.parametrize("together", [False, True])
def test_two_families_simulated(together):
    families, options = [Exponential(rate=0.5), Exponential(rate=2.5)], {"leave_together": together}
    run = simulate_setups(
        families, SERVICE, setup=SETUP, batch_size=30, jobs=600_000, seed=1, **options
    )
    red, formula = run.estimate(0), batch_sojourn(3, SERVICE, SETUP, 30, family_rate=0.5, **options)
    assert near(red.mean_to_form, formula.mean_to_form)
    assert near(red.mean_at_server, formula.mean_at_server)
    assert red.mean_sojourn.value == pytest.approx(formula.mean_sojourn, rel=0.08)
    assert near(run.batches.estimate().utilization, 0.95)


def test_setups_traced_by_hand():
    families = [Deterministic(2), Deterministic(2.5)]
    run = simulate_setups(
        families, Deterministic(0.5), setup=Deterministic(1), batch_size=2, jobs=7
    )
    assert run.families.tolist() == [0, 0, 1, 1, 0, 0]
    assert run.formed.tolist() == [4, 4, 5, 5, 8, 8]
    assert run.departures.tolist() == [5.5, 6, 7.5, 8, 9.5, 10]
    with pytest.raises(ValueError, match="simulate more jobs"):
        run.estimate()
