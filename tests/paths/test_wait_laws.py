import itertools
import math
from collections import Counter

import pytest
from pytest import approx

from qlib.distributions import Deterministic, Discrete, Exponential
from qlib.errors import UnstableError
from qlib.paths import limiting_wait_distribution, lindley, wait_distribution


def uniform(*values):
    return Discrete({value: 1 / len(values) for value in values})


def test_against_every_possible_history():
    gaps, services = (0.1, 0.2, 0.4), (0.1, 0.25)
    counts = Counter(
        round(lindley([0, *x], [*s, 0], first_wait=0.3)[-1], 9)
        for x in itertools.product(gaps, repeat=3)
        for s in itertools.product(services, repeat=3)
    )
    law = wait_distribution(uniform(*gaps), uniform(*services), 3, first_wait=0.3)
    assert law.values.tolist() == sorted(counts)
    assert law.probabilities == approx([counts[w] / 216 for w in sorted(counts)])


def test_the_limit_of_a_walk_that_rises_by_one_is_geometric():
    law, ratio = limiting_wait_distribution(uniform(1, 3), uniform(1, 2)), math.sqrt(2) - 1
    assert law.pmf(range(20)) == approx([(1 - ratio) * ratio**n for n in range(20)], abs=1e-14)
    heavy = limiting_wait_distribution(Deterministic(1), Discrete({0: 0.5005, 2: 0.4995}))
    assert heavy.mean == approx(0.4995 / 0.001, rel=1e-8)


def test_the_kth_law_settles_to_the_limit():
    gaps, services = uniform(1, 2, 4), uniform(1, 2, 3)
    limit = limiting_wait_distribution(gaps, services)
    late = wait_distribution(gaps, services, 1500, first_wait=5)
    assert late.pmf(range(60)) == approx(limit.pmf(range(60)), abs=1e-12)
    assert limit.mean == approx(2.493474635799678)
    assert wait_distribution(gaps, services, 5, first_wait=5).mean == approx(3.664820742095548)


def test_edge_cases():
    one = Deterministic(1)
    assert limiting_wait_distribution(one, one) == Discrete({0: 1})
    assert wait_distribution(one, Deterministic(3), 4) == Discrete({8: 1})
    assert wait_distribution(one, one, 0, first_wait=2) == Discrete({2: 1})
    with pytest.raises(UnstableError):
        limiting_wait_distribution(uniform(1, 3), Deterministic(2))
    with pytest.raises(ValueError, match="Discrete"):
        wait_distribution(Exponential(rate=1), one, 3)
    with pytest.raises(ValueError, match="grid"):
        wait_distribution(Deterministic(math.pi), one, 3)
