"""Finds the Set IDs on a line, by asking each for its power."""

import asyncio
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum, auto

from .bus import Bus
from .errors import NoReplyError
from .exchange import Priority
from .frames import BROADCAST, MAX_SET_ID, Parser, count_junk, has_echo
from .identification import identify
from .models import Model
from .models.common import POWER
from .peer import COLLISION_BYTES

USUAL_SET_IDS = range(1, 100)
ALL_SET_IDS = range(1, MAX_SET_ID + 1)

# How long each Set ID has the line. A slower display is still heard, since its
# reply names it, unless that collides with another's.
_QUICK, _SECOND_LOOK, _SLOW = 0.025, 0.06, 0.5
_TIMEOUT = 0.6
_ASKED_PER_TIMEOUT = 14
# With junk after more requests than this, the line is at fault, not the displays.
_MOST_SUSPECTS = 6


class Heard(StrEnum):
    """What came back when no display was found."""

    NOTHING = auto()
    ECHO = auto()
    GARBAGE = auto()
    OTHER_ID = auto()
    SHARED_ID = auto()


@dataclass
class ScanResult:
    """The displays on a line."""

    found: dict[int, Model | None] = field(default_factory=dict)
    """By Set ID. A display in standby cannot be identified."""
    shared: list[int] = field(default_factory=list)
    heard: Heard = Heard.NOTHING


async def scan(
    bus: Bus,
    set_ids: Sequence[int] = USUAL_SET_IDS,
    *,
    slow: bool = False,
    progress: Callable[[float], None] = lambda _fraction: None,
) -> ScanResult:
    """Ask each Set ID for its power, then identify those that answer."""
    result = ScanResult()
    heard: dict[int, bytes] = {}

    async def ask(set_id: int, patience: float, attempts: int = 1) -> None:
        exchange = POWER.read(set_id, Priority.SCAN)
        exchange.attempts, exchange.patience = attempts, patience
        exchange.timeout = max(_TIMEOUT, 3 * patience)
        try:
            await bus.send(exchange)
        except NoReplyError as error:
            heard[set_id] = error.heard
        else:
            result.found[set_id] = None
            heard.pop(set_id, None)
        progress(0.8 * (len(heard) + len(result.found)) / len(set_ids))

    async def ask_all(chosen: Sequence[int], patience: float) -> None:
        await asyncio.gather(*(ask(set_id, patience) for set_id in chosen))

    await ask_all(set_ids, _SLOW if slow else _QUICK)
    first_heard = b"\r".join(heard.values())

    # Junk may be two replies that collided. In another order they will not.
    noisy = [n for n, data in heard.items() if count_junk(data)]
    if len(noisy) < len(set_ids) / 2 and not slow:
        near = {n - back for n in noisy for back in range(_ASKED_PER_TIMEOUT)}
        await ask_all(sorted(near & heard.keys(), reverse=True), _SECOND_LOOK)

    # What is left is asked alone: two displays on one Set ID, or one that says 00.
    collided = [n for n, data in heard.items() if count_junk(data) >= COLLISION_BYTES]
    for set_id in collided if len(collided) <= _MOST_SUSPECTS else ():
        await ask(set_id, _SLOW, attempts=2)
        if count_junk(heard.get(set_id, b"")) >= COLLISION_BYTES:
            result.shared.append(set_id)
    as_zero = [n for n, data in heard.items() if BROADCAST in _senders(data)]
    if len(as_zero) == 1 and not result.found:
        bus.peers[as_zero[0]].may_answer_as_zero = True
        await ask(as_zero[0], _SLOW)
        bus.peers[as_zero[0]].may_answer_as_zero = as_zero[0] in result.found

    result.heard = Heard.SHARED_ID if result.shared else _classify(first_heard)
    found = sorted(result.found)
    models = await asyncio.gather(*(identify(bus, n, Priority.SCAN) for n in found))
    result.found = dict(zip(found, models, strict=True))
    progress(1)
    return result


def _senders(heard: bytes) -> set[int]:
    return {reply.set_id for reply in Parser().feed(heard)}


def _classify(heard: bytes) -> Heard:
    if _senders(heard):
        return Heard.OTHER_ID
    if count_junk(heard):
        return Heard.GARBAGE
    return Heard.ECHO if has_echo(heard) else Heard.NOTHING
