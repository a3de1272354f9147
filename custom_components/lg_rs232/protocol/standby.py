"""What a display's silence means: that it is off, or that it is gone."""

from math import inf

# A set that is shutting down still answers for a while.
_PROOF = 10.0


class Standby:
    """Learns how a display behaves in standby from its answers about power."""

    def __init__(self) -> None:
        """Start with nothing seen."""
        self.answers: bool | None = None
        """Whether it answers in standby, once that has been seen."""
        self.dozes = False
        """It answers in standby at first, but is silent by the time it is next on."""
        self._last_answer: bool | None = None
        self._silent = False
        self._off_since = inf
        self._turned_off = False

    def note_turned_off(self) -> None:
        """Take whatever follows as the display's standby."""
        self._turned_off, self._last_answer = True, False

    def note(self, is_on: bool | None, now: float) -> None:
        """Learn from a poll's result, which is None for silence."""
        self._off_since = min(self._off_since, now) if is_on is False else inf
        if is_on:
            self.dozes |= bool(self.answers and self._silent and not self._last_answer)
            self._turned_off = False
        elif is_on is None and self._turned_off:
            self.answers = False
        elif now - self._off_since > _PROOF:
            self.answers, self._turned_off = True, False
        self._silent = is_on is None
        if is_on is not None:
            self._last_answer = is_on

    def silence_is_a_fault(self, *, by_the_manual: bool) -> bool:
        """Return whether the display would have answered if it were merely off."""
        if self.answers is None:
            return by_the_manual and self._last_answer is not None
        return self.answers and (self._last_answer is True or not self.dozes)
