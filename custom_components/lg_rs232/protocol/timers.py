"""The seven on timers and seven off timers of signage.

A write cannot name its slot: the display picks one. So timers are added and
deleted, and the slots are only read.
"""

from dataclasses import dataclass
from datetime import time

from .codecs import WEEKDAYS, Action, Reading, to_bytes
from .commands import Command

EMPTY = "empty"
SLOTS = range(1, 8)
KINDS = {"on": "fd", "off": "fe"}
REPEATS = (
    "once",
    "every_day",
    "monday_to_friday",
    "monday_to_saturday",
    "weekend",
    "sunday",
    *WEEKDAYS[:6],
)


@dataclass(frozen=True)
class Timer:
    """When a timer fires."""

    repeat: str
    at: time


def _parse(data: str) -> Timer | str:
    # One model puts the slot first, and has a repeat code for "off".
    *slot, repeat, hour, minute = to_bytes(data)
    if len(slot) > 1:
        raise ValueError(data)
    if not 1 <= repeat <= len(REPEATS):
        return EMPTY
    return Timer(REPEATS[repeat - 1], time(hour, minute))


_ADD = Action(lambda t: (REPEATS.index(t.repeat) + 1, t.at.hour, t.at.minute))
# Slot 0 stands for all of them.
_DELETE = Action(lambda slot: (0xE0 + slot, 0xFF, 0xFF))

SLOT_TIMERS = {
    key: command
    for kind, letters in KINDS.items()
    for key, command in {
        f"add_{kind}_timer": Command(letters, _ADD, query=None, repeatable=False),
        f"delete_{kind}_timer": Command(letters, _DELETE, query=None, repeatable=False),
        **{
            f"{kind}_timer_{slot}": Command(
                letters,
                Reading(_parse),
                query=bytes([0xF0 + slot, 0xFF, 0xFF]),
                when_refused=EMPTY,
            )
            for slot in SLOTS
        },
    }.items()
}
