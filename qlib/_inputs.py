"""Checks on arguments. Each returns the cleaned value or raises a ValueError that names it."""

import math
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Seed: TypeAlias = int | np.random.Generator | None

MAX_DRAWS = 200_000_000
"""The most random numbers drawn in one call: 1.6 GB of them."""

ACCEPTANCE_RULES = ("partial acceptance", "complete rejection", "complete acceptance")


def real(name: str, value: Any) -> float:
    """A finite number of either sign."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real):
        raise ValueError(f"{name} must be a number, not {value!r}")
    try:
        number = float(value)
    except OverflowError:
        raise ValueError(f"{name} is too large to compute with") from None
    if not math.isfinite(number):
        raise ValueError(f"{name} must be finite, not {number}")
    return number


def non_negative(name: str, value: Any) -> float:
    number = real(name, value)
    if number < 0:
        raise ValueError(f"{name} must not be negative, but is {number:g}")
    return number


def positive(name: str, value: Any) -> float:
    number = real(name, value)
    if number <= 0:
        raise ValueError(f"{name} must be positive, but is {number:g}")
    return number


def probability(name: str, value: Any) -> float:
    number = real(name, value)
    if not 0 <= number <= 1:
        raise ValueError(f"{name} must lie between 0 and 1, but is {number:g}")
    return number


def whole(name: str, value: Any, least: int = 0, most: float = math.inf) -> int:
    """A whole number between `least` and `most`. A float such as 1e6 will do."""
    number = real(name, value)
    if number != int(number) or number < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, but is {value}")
    if number > most:
        raise ValueError(f"{name} is {number:,.0f}, above the limit of {most:,.0f}")
    return int(value)


def numbers(name: str, values: ArrayLike) -> Floats:
    """An array of any shape without NaN; infinities pass."""
    try:
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must hold numbers only") from None
    if np.isnan(array).any():
        raise ValueError(f"{name} must not hold NaN or None")
    return array


def vector(name: str, values: ArrayLike, signed: bool = False) -> Floats:
    """A flat array of finite numbers, none negative unless `signed`."""
    array = numbers(name, values)
    if array.ndim != 1:
        raise ValueError(f"{name} must be a flat list of numbers, but has shape {array.shape}")
    if array.size:
        low, high = array.min(), array.max()
        if math.isinf(low) or math.isinf(high):
            raise ValueError(f"{name} must hold finite numbers only")
        if low < 0 and not signed:
            raise ValueError(f"{name} must not be negative, but entry {array.argmin()} is {low:g}")
    return array


def acceptance_rule(acceptance: Any) -> str:
    if not isinstance(acceptance, str) or acceptance not in ACCEPTANCE_RULES:
        raise ValueError(f"acceptance must be one of {ACCEPTANCE_RULES}, not {acceptance!r}")
    return acceptance


def generator(seed: Seed) -> np.random.Generator:
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(whole("seed", seed))


def like_input(result: ArrayLike) -> Any:
    """A plain Python number for a single value, and an array otherwise."""
    array = np.asarray(result)
    return array.item() if array.ndim == 0 else array
