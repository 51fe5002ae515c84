"""Random times that stay recognisable while a slider changes their law."""

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats, Seed
from qlib.distributions import Distribution, as_distribution


def paired_sample(law: Distribution, n: int, seed: Seed) -> Floats:
    """n independent values, of which the same ones are long and short whatever the law.

    `law.sample` uses up a varying amount of randomness for each value, so another SCV gives
    altogether different jobs. Here the ranks come from a stream of their own.
    """
    for_values, for_ranks = _inputs.generator(seed).spawn(2)
    values = np.sort(as_distribution("law", law).sample(n, for_values))
    return values[for_ranks.permutation(len(values))]
