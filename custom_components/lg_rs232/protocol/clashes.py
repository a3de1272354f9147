"""Notices when two displays have one Set ID."""

from collections import deque

from .frames import Reply, count_junk

# Two that answer at once garble a whole reply's worth of bytes, every time.
_COLLISION_BYTES = 8
_COLLISIONS_IN_A_ROW = 5
# Two that answer in turn give one request two different replies.
_SECOND_REPLY_WINDOW = 1.0
_CONTRADICTIONS = 3
_CONTRADICTION_MEMORY = 120.0


def is_collision(heard: bytes) -> bool:
    """Return whether what came in place of a reply looks like two at once."""
    return count_junk(heard) >= _COLLISION_BYTES


class Clashes:
    """The evidence against one Set ID."""

    def __init__(self) -> None:
        """Start with none."""
        self._collisions = 0
        self._only_replies: dict[str, tuple[Reply, float]] = {}
        self._contradictions: deque[float] = deque(maxlen=_CONTRADICTIONS)

    @property
    def garbled(self) -> bool:
        """Whether every reply of late was unreadable."""
        return self._collisions >= _COLLISIONS_IN_A_ROW

    def is_shared(self, now: float) -> bool:
        """Return whether there is enough of it."""
        recent = [t for t in self._contradictions if now - t < _CONTRADICTION_MEMORY]
        return self.garbled or len(recent) == _CONTRADICTIONS

    def note_answer(self, reply: Reply, now: float, *, alone: bool) -> None:
        """Take a reply. If it was `alone`, no other with its letter was due."""
        self._collisions = 0
        if alone:
            self._only_replies[reply.letter] = (reply, now)
        else:
            self.note_owed(reply.letter)

    def note_owed(self, letter: str) -> None:
        """Expect a late reply, which contradicts nothing."""
        self._only_replies.pop(letter, None)

    def note_silence(self, *, collided: bool) -> None:
        """Take a request that got no readable reply."""
        self._collisions = self._collisions + 1 if collided else 0

    def note_stray(self, reply: Reply, now: float) -> None:
        """Take a reply that nothing was waiting for."""
        first, at = self._only_replies.get(reply.letter, (reply, now))
        if first != reply and now - at < _SECOND_REPLY_WINDOW:
            self._contradictions.append(now)
