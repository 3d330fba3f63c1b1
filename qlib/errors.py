"""The errors that are qlib's own. Every other bad argument raises a plain ValueError."""


class UnstableQueueError(ValueError):
    """Work arrives at least as fast as it can be done, so there is no steady state."""
