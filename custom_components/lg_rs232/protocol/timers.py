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

    repeat: str | None
    at: time


def _parse(data: str) -> Timer | str:
    # Models put the repeat code, the slot, or both ahead of the time.
    *ahead, hour, minute = to_bytes(data)
    if len(ahead) not in (1, 2):
        raise ValueError(data)
    # One model has the repeat code 00 for a timer that is off.
    if not ahead[-1] or hour > 23:
        return EMPTY
    repeat = REPEATS[ahead[-1] - 1] if ahead[-1] <= len(REPEATS) else None
    return Timer(repeat, time(hour, minute))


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
