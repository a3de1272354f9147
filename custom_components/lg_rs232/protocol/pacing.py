"""How fast one display answers, and how soon it will listen again."""

from collections import deque
from math import inf
from statistics import median

_ASSUMED_DELAY = 0.03
_LONGEST_DELAY = 2.0
_SHORTEST_TIMEOUT = 0.5
_GAPS = (0.0, 0.06, 0.12, 0.25, 0.5, 1.0)
_FIRST_PROBATION = 100


class Pacing:
    """Learns a display's timing from the exchanges with it."""

    def __init__(self) -> None:
        """Assume a prompt display that takes commands back to back."""
        self.delays: deque[float] = deque(maxlen=9)
        self.usual_delay = _ASSUMED_DELAY
        self.last_reply_at = -inf
        self.gap = 0.0
        self.widest_gap = 0.0
        self._drops = 0
        self._successes = 0
        self._probation = _FIRST_PROBATION

    @property
    def patience(self) -> float:
        """How long to keep the line clear for a reply."""
        return self.usual_delay * 1.5 + 0.015

    @property
    def timeout(self) -> float:
        """How long a reply is awaited."""
        return max(_SHORTEST_TIMEOUT, self.usual_delay * 3)

    def note_delay(self, delay: float) -> None:
        """Learn from the time that the display took to think."""
        self.delays.append(min(max(delay, 0), _LONGEST_DELAY))
        self.usual_delay = median(self.delays)

    def note_answer(self, first_gap: float, *, retried: bool) -> None:
        """Widen the gap if prompt commands are dropped, and try to narrow it again."""
        if first_gap > self.gap + 0.05:
            return
        step = _GAPS.index(self.gap)
        if retried:
            self._successes = 0
            self._drops += 1
            # One drop can be noise.
            if self._drops > 1:
                self._drops = 0
                self.gap = _GAPS[min(step + 1, len(_GAPS) - 1)]
                self.widest_gap = max(self.widest_gap, self.gap)
            return
        self._drops = 0
        self._successes += 1
        if self._successes >= self._probation:
            self._successes = 0
            self.widest_gap = self.gap
            if step:
                self.gap = _GAPS[step - 1]
                self._probation *= 2
