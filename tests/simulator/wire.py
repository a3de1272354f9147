"""The wire towards the host, which all displays share."""

import asyncio
from bisect import insort
from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from operator import attrgetter
from random import Random

# Absorbs rounding, so that bursts that only touch do not count as overlapping.
_SLACK = 1e-5
_START = attrgetter("start")


def junk(random: Random, length: int) -> bytes:
    """Return bytes that are not ASCII, and so can be no part of a reply."""
    return bytes(byte | 0x80 for byte in random.randbytes(length))


@dataclass(slots=True, eq=False)
class _Burst:
    """Bytes that follow each other without a pause."""

    start: float
    byte_time: float
    data: bytes
    senders: set[object]
    delivered: int = 0

    def time_of(self, count: int) -> float:
        return self.start + count * self.byte_time

    @property
    def end(self) -> float:
        return self.time_of(len(self.data))

    def overlaps(self, other: _Burst) -> bool:
        return self.start < other.end - _SLACK and other.start < self.end - _SLACK


class Wire:
    """Paces bytes, and garbles those that two senders put on it at once."""

    def __init__(self, deliver: Callable[[bytes], None], random: Random) -> None:
        """Create an idle wire."""
        self.chunk: int | None = None
        self._deliver = deliver
        self._random = random
        self._bursts: list[_Burst] = []
        self._delivered_until = -inf
        # One timer for all bursts keeps the bytes in order when the loop runs late.
        self._timer: asyncio.TimerHandle | None = None

    def send(
        self, sender: object, data: bytes, start: float, byte_time: float
    ) -> float:
        """Send bytes from a loop time on, and return the time at which they end."""
        new = _Burst(max(start, self._delivered_until), byte_time, data, {sender})
        # A sender has one transmitter, so it waits for itself.
        for burst in self._bursts:
            if sender in burst.senders and burst.overlaps(new):
                new.start = burst.end
        end = new.end
        for burst in [burst for burst in self._bursts if burst.overlaps(new)]:
            self._bursts.remove(burst)
            new = self._collide(*sorted((burst, new), key=_START))
        insort(self._bursts, new, key=_START)
        if self._bursts[0] is new:
            self._schedule()
        return end

    def close(self) -> None:
        """Drop whatever has not been delivered."""
        self._bursts.clear()
        self._schedule()

    def _collide(self, first: _Burst, second: _Burst) -> _Burst:
        offset = int((second.start - first.start + _SLACK / 2) / first.byte_time)
        head, rest = first.data[:offset], first.data[offset:]
        shared = min(len(rest), len(second.data))
        tail = rest[shared:] + second.data[shared:]
        first.data = head + junk(self._random, shared) + tail
        first.senders |= second.senders
        return first

    def _schedule(self) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer = None
        if self._bursts:
            burst = self._bursts[0]
            step = self.chunk or (len(burst.data) if burst.delivered else 1)
            count = min(burst.delivered + step, len(burst.data))
            self._timer = asyncio.get_running_loop().call_at(
                burst.time_of(count), self._arrive, burst, count
            )

    def _arrive(self, burst: _Burst, count: int) -> None:
        data = burst.data[burst.delivered : count]
        burst.delivered = count
        self._delivered_until = burst.time_of(count)
        if count == len(burst.data):
            del self._bursts[0]
        self._timer = None
        self._schedule()
        self._deliver(data)
