"""Presses a display's remote control keys."""

import asyncio
from collections.abc import Sequence

from .display import Display
from .errors import NoReplyError, RefusedError, UsageError
from .models.common import KEY
from .names import find_key, simplify

MAX_PRESSES = 200
MAX_DELAY = 60

_WAKING_KEYS = ("power", "power_on")


class Keypad:
    """Sends keys by name. A key is never sent twice, since it may have acted."""

    def __init__(self, display: Display) -> None:
        """Assume that whatever is showing is not paused."""
        self._display = display
        self._paused = False

    async def press(
        self, names: Sequence[str], *, repeats: int = 1, delay: float = 0
    ) -> None:
        """Press keys in turn, once all of them are known to exist."""
        if len(names) * repeats > MAX_PRESSES:
            raise UsageError("too_many_keys", limit=MAX_PRESSES)
        if not 0 <= delay <= MAX_DELAY:
            raise UsageError("invalid_delay", limit=MAX_DELAY)
        for name in names:
            self._code(name)
        for index, name in enumerate(list(names) * repeats):
            if index:
                await asyncio.sleep(delay)
            await self._press(self._code(name))

    def _code(self, name: str) -> int:
        keys = self._display.model.keys
        # No remote has this key, and no display says whether it is playing.
        if "play" in keys and simplify(name[:64]) == "playpause":
            name = "play" if self._paused else "pause"
        return find_key(name, keys)

    async def _press(self, code: int) -> None:
        display, power = self._display, self._display.power
        keys = display.model.keys
        await power.wait_settled()
        wakes = power.is_on is False and code in map(keys.get, _WAKING_KEYS)
        if not wakes:
            await power.wait_on()
        try:
            reply = await display.bus.send(KEY.write(display.set_id, bytes([code])))
        except NoReplyError:
            # A set that is silent in standby obeys the key without a word.
            if not wakes:
                raise
        else:
            if not reply.ok:
                raise RefusedError
        if code in (keys.get("play"), keys.get("pause")):
            self._paused = code == keys["pause"]
        if wakes:
            await power.turn_on(send=False)
        elif code in (keys.get("power"), keys.get("power_off")):
            await power.turn_off(send=False)
