"""The errors and warnings that qlib raises."""


class UnstableError(ValueError):
    """Work arrives at least as fast as it can be done, so there is no steady state."""


class UnavailableError(ValueError):
    """The method that was used cannot give this measure, or no method covers this model."""


class EstimateWarning(UserWarning):
    """A simulated estimate deserves doubt: the run is too short or the queue is growing."""
