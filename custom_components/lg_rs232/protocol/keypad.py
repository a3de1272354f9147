"""Presses a display's remote control keys."""

import asyncio
from collections.abc import Sequence

from .display import Display
from .errors import RefusedError, UsageError
from .exchange import Priority
from .models.common import KEY
from .names import MAX_NAME, find_key, simplify

MAX_PRESSES = 200
MAX_DELAY = 60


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
        if "play" in keys and simplify(name[:MAX_NAME]) == "playpause":
            name = "play" if self._paused else "pause"
        return find_key(name, keys)

    async def _press(self, code: int) -> None:
        display, power = self._display, self._display.power
        keys = display.model.keys
        turns_on = code in (keys.get("power"), keys.get("power_on"))
        turns_off = code in (keys.get("power"), keys.get("power_off"))
        if turns_on and turns_off:
            # What the key does depends on the state now, not at the last poll.
            await power.wait_settled()
            await power.poll(Priority.USER)
            turns_on = not power.is_on
        if turns_on or turns_off:
            await (power.turn_on if turns_on else power.turn_off)(key=code)
            return
        await power.wait_on()
        if not (await display.bus.send(KEY.write(display.set_id, bytes([code])))).ok:
            raise RefusedError
        if code in (keys.get("play"), keys.get("pause")):
            self._paused = code == keys["pause"]
