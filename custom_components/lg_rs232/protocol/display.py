"""One Set ID: its values, and the commands that change them."""

import asyncio
from collections import defaultdict
from collections.abc import Callable, Collection
from datetime import datetime
from math import inf
from typing import Any, cast

from .bus import Bus
from .codecs import ABSENT, Choice, Level, Presets, to_bytes
from .commands import Command, Pace
from .errors import LgError, NoReplyError, RefusedError, UsageError
from .exchange import Exchange, Priority
from .frames import BROADCAST, QUERY, Reply, Request
from .models import GENERIC, Model
from .power import Power, PowerHooks

EVERYTHING = "*"
"""Reported in place of a key when power, link or model change."""

# Some families have two input commands, of which a set may take only one.
INPUT_KEYS = ("input", "other_input")
# Each mode, like each input, has settings of its own, and may lock some.
MODE_KEYS = ("picture_mode", "sound_mode", "energy_saving")
# The first read after a switch may still name the old input.
_INPUT_SETTLING = 2.5
_FRESH_FOR = 0.5
_RAW_TIMEOUT = 3.0


class Display:
    """A display's last known values, changed only by what the display says."""

    def __init__(self, bus: Bus, set_id: int, model: Model | None) -> None:
        """Use the generic table until a model is known."""
        self.bus = bus
        self.set_id = set_id
        self.peer = bus.peers[set_id]
        self.model = model or GENERIC
        self.identified = model is not None
        self.values: dict[str, Any] = {}
        self.answered: set[str] = set()
        self.failing: dict[str, str] = {}
        """The keys that were refused or unanswered when last read, and which."""
        self.listeners: list[Callable[[str], None]] = []
        self.doubt: Callable[[Collection[str]], None] = lambda _keys: None
        """Has values read again that may have changed unseen. The poller sets it."""
        self.power = Power(
            bus,
            set_id,
            PowerHooks(
                model=lambda: self.model,
                takes_commands=self._takes_commands,
                changed=lambda: self.notify(EVERYTHING),
            ),
        )
        self._loop = asyncio.get_running_loop()
        self._confirmed_at: dict[str, float] = {}
        self._switched_at = -inf
        self._unlisted: defaultdict[str, dict[str, None]] = defaultdict(dict)
        self._last_code: dict[tuple[str, Any], bytes] = {}
        self._newest_write: dict[str, Exchange] = {}
        self._changing = asyncio.Lock()

    @property
    def input_key(self) -> str:
        """The key of the input command that this display answers."""
        first, other = INPUT_KEYS
        return other if first not in self.answered and other in self.answered else first

    @property
    def inputs(self) -> Choice:
        """The names and codes of that command."""
        return cast("Choice", self.model.commands[self.input_key].codec)

    def notify(self, key: str) -> None:
        """Tell the listeners that something about a key has changed."""
        for listener in self.listeners:
            listener(key)

    def set_model(self, model: Model) -> None:
        """Switch to the table of the model that was detected."""
        self.model, self.identified = model, True
        for known in (self.values, self.answered, self.failing, self._unlisted):
            known.clear()
        self._last_code.clear()
        self._confirmed_at.clear()
        self.notify(EVERYTHING)

    def forget(self) -> None:
        """Drop what may have changed while the link was away."""
        self.values = self.lasting_values()
        self.power.forget()
        self.notify(EVERYTHING)

    def lasting_values(self) -> dict[str, Any]:
        """Return the values that cannot be read again, or do not change."""
        return {
            key: value
            for key, value in self.values.items()
            if isinstance(value, str | int) and self.model.commands[key].lasting
        }

    def options(self, key: str) -> list[str]:
        """Return a choice's names, with any others that the display has reported."""
        codec = self.model.commands[key].codec
        listed = codec.options if isinstance(codec, Choice | Presets) else ()
        return [*listed, *self._unlisted[key]]

    def keep(self, key: str, value: Any) -> None:
        """Hold a value that the display has reported or acknowledged."""
        is_choice = isinstance(self._command(key).codec, Choice)
        if is_choice and value not in self.options(key):
            self._unlisted[key][value] = None
        is_news = key in self.failing or key not in self.answered
        is_news |= key not in self.values or self.values[key] != value
        self.values[key] = value
        self.answered.add(key)
        self.failing.pop(key, None)
        self._confirmed_at[key] = self._loop.time()
        if is_news:
            self.notify(key)

    def fail(self, key: str, error: LgError) -> None:
        """Stop showing a value that the display will not report."""
        command = self._command(key)
        refused = isinstance(error, RefusedError)
        if self.failing.get(key) != error.reason:
            self.failing[key] = error.reason
            if refused and self.model.exact and command.pace is Pace.SETTING:
                self.answered.add(key)
            self.notify(key)

    def doubt_command(self, letters: str, data: bytes) -> None:
        """Read again, or else forget, the values that a raw command may have set."""
        rows = {k: c for k, c in self.model.commands.items() if c.letters == letters}
        for key, command in rows.items():
            unreadable = command.query is None or command.remembered
            if unreadable and data.startswith(command.selector):
                self.values.pop(key, None)
                self.notify(key)
        self.doubt(rows)

    async def read(self, key: str, priority: Priority) -> None:
        """Ask for a value and hold it."""
        model, command = self.model, self._command(key)
        reply = await self.bus.send(command.read(self.set_id, priority))
        value = command.decode(reply.data) if reply.ok else command.when_refused
        if value is ABSENT or not (reply.ok or value):
            raise RefusedError
        settling = self._loop.time() - self._switched_at < _INPUT_SETTLING
        if model is not self.model or (key in INPUT_KEYS and settling):
            return
        if isinstance(command.codec, Choice):
            self._last_code[key, value] = to_bytes(reply.data)[-1:]
        if value is None and command.remembered:
            value = self.values.get(key)
        self.keep(key, value)

    async def write(self, key: str, value: Any) -> None:
        """Set a value, once the display is ready for it."""
        self._command(key).codec.encode(value)
        await self.power.wait_on()
        await self._write(key, value)

    async def change(self, key: str, new_value: Callable[[Any], Any]) -> None:
        """Set a value that depends on the present one."""
        await self.power.wait_on()
        async with self._changing:
            if self._loop.time() - self._confirmed_at.get(key, -inf) > _FRESH_FOR:
                await self.read(key, Priority.USER)
            await self._write(key, new_value(self.values[key]))

    async def select_input(self, name: str) -> None:
        """Switch input, with the older command if the usual one has never worked."""
        await self.power.wait_on()
        _, other = INPUT_KEYS
        try:
            await self._write(self.input_key, name)
        except RefusedError, NoReplyError:
            untried = other in self.model.commands and self.answered.isdisjoint(
                INPUT_KEYS
            )
            if not untried or name not in self.options(other):
                raise
            await self._write(other, name)

    async def set_clock(self, now: Callable[[], datetime]) -> None:
        """Set the clock, to the time at which the display is ready for it."""
        await self.power.wait_on()
        # Signage refuses the time until it has a date.
        for key in ("date", "clock"):
            if key in self.model.commands:
                await self._write(key, now())

    async def send_raw(
        self, letters: str, data: bytes, *, padded: bool = True, broadcast: bool = False
    ) -> Reply:
        """Send any command. Only a read that the table knows is ever repeated."""
        await self.power.wait_settled()
        request = Request(
            letters, BROADCAST if broadcast else self.set_id, data, padded
        )
        is_read = (letters, data) == ("ka", QUERY) or any(
            row.letters == letters and row.query and data == row.selector + row.query
            for row in self.model.commands.values()
        )
        exchange = Exchange(
            request,
            Priority.USER,
            repeatable=is_read,
            timeout=None if is_read else _RAW_TIMEOUT,
        )
        try:
            return await self.bus.send(exchange)
        finally:
            if not is_read:
                self.doubt_command(letters, data)

    def _command(self, key: str) -> Command:
        if not (command := self.model.commands.get(key)):
            raise UsageError("not_supported")
        return command

    async def _write(self, key: str, value: Any) -> None:
        command = self._command(key)
        codes = command.codec.encode(value)
        if not codes:
            raise UsageError("not_supported")
        if len(codes) > 1:
            # The code that this display uses for a name is the likeliest to work.
            codes.sort(key=lambda code: code != self._last_code.get((key, value)))
        self._confirmed_at.pop(key, None)
        try:
            for code in codes:
                exchange = command.write(self.set_id, code, setting=key)
                self._newest_write[key] = exchange
                reply = await self.bus.send(exchange)
                if reply.ok or self._newest_write[key] is not exchange:
                    break
        except BaseException:
            self.doubt([key])
            raise
        if not reply.ok:
            raise RefusedError
        if key in INPUT_KEYS:
            self._switched_at = self._loop.time()
        # The reply may be to a newer write that took this one's place.
        if command.query is not None:
            self.keep(key, command.decode(reply.data))
        elif self._newest_write[key] is exchange:
            is_level = isinstance(command.codec, Level)
            self.keep(key, round(value) if is_level else value)

    async def _takes_commands(self) -> bool:
        """Return whether a display that says it is on has finished starting."""
        key = self.input_key if self.input_key in self.answered else "screen_mute"
        try:
            await self.read(key, Priority.POWER)
        except LgError:
            return False
        return True
