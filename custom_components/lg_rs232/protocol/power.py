"""A display's power: its state, and the wait while that changes."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine
from contextlib import suppress
from dataclasses import dataclass, replace

from .bus import Bus
from .errors import DisplayError, LinkError, NoReplyError, RefusedError
from .exchange import Exchange, Priority
from .frames import Reply
from .models import Model
from .models.common import KEY, POWER
from .standby import Standby

DEFAULT_WARM_UP_LIMIT = 60

_TRIES_IF_ON = 5
_TRIES_IF_UNKNOWN = 3
# A set that was silent last time gets one try, and little of the line. It may be
# a slow one, so its reply counts for longer.
_SILENT_PATIENCE = 0.04
_SILENT_TIMEOUT = 1.5
# Some sets acknowledge at once, and others when they have booted.
_PROMPT_ACK = 2.0
_BOOT_TIME = 10.0
_POWER_ON_SENDS = 3
_PROBE_INTERVAL = 0.5
_ACK_TRUSTED_FOR = 20.0

type _Begun = asyncio.Future[None]
"""What the caller awaits. The transition goes on after it."""


@dataclass(frozen=True, kw_only=True)
class PowerHooks:
    """What the power logic needs from the rest of the display."""

    model: Callable[[], Model]
    takes_commands: Callable[[], Awaitable[bool]]
    changed: Callable[[], None]


class Power:
    """Switches a display, and holds other commands, in order, until it is ready."""

    def __init__(self, bus: Bus, set_id: int, hooks: PowerHooks) -> None:
        """Start with the state unknown."""
        self.is_on: bool | None = None
        self.missing = False
        """It is silent, and that is not how it behaves in standby."""
        self.ignores_power_on = False
        self.shares_set_id = False
        self.standby = Standby()
        self.warm_up_limit: float = DEFAULT_WARM_UP_LIMIT
        self._bus = bus
        self._set_id = set_id
        self._hooks = hooks
        self._loop = asyncio.get_running_loop()
        self._gate = asyncio.Lock()
        self._transition: asyncio.Task[None] | None = None
        self._silent = False
        self._closed = False

    @property
    def in_transition(self) -> bool:
        """Whether it is warming up or cooling down."""
        return self._transition is not None and not self._transition.done()

    @property
    def ready(self) -> bool:
        """Whether the display is on and settled."""
        return self.is_on is True and not self.in_transition

    async def close(self) -> None:
        """Stop following a transition, and begin no other."""
        self._closed = True
        if self._transition:
            self._transition.cancel()
            await asyncio.wait([self._transition])

    def forget(self) -> None:
        """Take the state as unknown, since the link was away."""
        self._show(None)

    async def poll(self, priority: Priority = Priority.POWER) -> None:
        """Read the state, unless it is changing."""
        if self.in_transition:
            return
        transition = self._transition
        tries = _TRIES_IF_ON if self.is_on else 1 if self._silent else _TRIES_IF_UNKNOWN
        try:
            is_on = await self._ask(priority, tries)
        except RefusedError:
            return
        if transition is self._transition:
            self._conclude(is_on)

    async def wait_settled(self, since: float | None = None) -> None:
        """Wait for a transition to end, behind those who came earlier."""
        await self._enter(since)
        self._gate.release()

    async def wait_on(self) -> None:
        """Wait until commands can be sent, or raise if the display is off."""
        since = self._loop.time()
        await self.wait_settled()
        if self.is_on is not False:
            return
        # Its own remote may have turned it on since the last poll.
        await self.poll(Priority.USER)
        await self.wait_settled(since)
        if self.is_on is False:
            raise DisplayError("display_off")

    async def turn_on(self, *, key: int | None = None, woken: bool = False) -> None:
        """Return once the display is starting. Later commands wait until it is ready.

        With a `key`, that is pressed in place of the command. `woken` says that
        something else is waking the display, so a dead link is no failure.
        """
        await self._switch(lambda begun: self._warm_up(begun, key, woken=woken))

    async def turn_off(self, *, key: int | None = None) -> None:
        """Return once the display is shutting down."""
        await self._switch(lambda begun: self._cool_down(begun, key))

    async def _enter(self, since: float | None = None) -> None:
        deadline = (since or self._loop.time()) + self.warm_up_limit + 2 * _BOOT_TIME
        try:
            async with asyncio.timeout_at(deadline):
                await self._gate.acquire()
        except TimeoutError:
            raise DisplayError("not_ready") from None
        if self._closed:
            self._gate.release()
            raise LinkError("link_down")

    async def _switch(
        self, steps: Callable[[_Begun], Coroutine[None, None, None]]
    ) -> None:
        await self._enter()
        begun: _Begun = self._loop.create_future()

        def finish(task: asyncio.Task[None]) -> None:
            error = LinkError("link_down") if task.cancelled() else task.exception()
            if error and not begun.done():
                begun.set_exception(error)
            _resolve(begun)
            self._gate.release()
            self._hooks.changed()

        self._transition = self._loop.create_task(steps(begun))
        self._transition.add_done_callback(finish)
        await begun

    async def _warm_up(self, begun: _Begun, key: int | None, *, woken: bool) -> None:
        deadline = self._loop.time() + self.warm_up_limit
        if woken:
            _resolve(begun)
        elif self.is_on is not False and await self._probe(begun, Priority.USER):
            # It is on already, so there is no warm-up.
            self._show(True)
            with suppress(NoReplyError):
                await self._send(self._command(key, on=True), begun)
            return
        is_on = await self._wake(begun, key, deadline)
        if self._bus.link.up:
            self.ignores_power_on = not is_on and not woken and key is None
        self._show(is_on if self._bus.link.up else None)
        if not is_on:
            raise DisplayError("power_on_ignored")
        _resolve(begun)
        while self._loop.time() < deadline and not await self._hooks.takes_commands():
            await asyncio.sleep(_PROBE_INTERVAL)
            if await self._probe(begun) is False:
                self._show(False)
                return

    async def _wake(self, begun: _Begun, key: int | None, deadline: float) -> bool:
        """Send power-on a few times at most, until a query confirms it."""
        started = send_at = self._loop.time()
        sends = _POWER_ON_SENDS if key is None else 1
        while (now := self._loop.time()) < deadline:
            can_send = sends and self._bus.link.up and not begun.cancelled()
            if can_send and now >= send_at:
                sends, send_at = sends - 1, now + _BOOT_TIME
                await self._send_power_on(begun, key)
            if is_on := await self._probe(begun):
                return True
            if is_on is None and self.is_on and begun.done():
                # It acknowledged and went quiet, so it is booting.
                send_at = self._loop.time() + _BOOT_TIME
            elif now - started > _ACK_TRUSTED_FOR:
                self._show(False)
            if is_on is False and not sends and now >= send_at and not begun.done():
                break
            await asyncio.sleep(_PROBE_INTERVAL)
        return False

    async def _send_power_on(self, begun: _Begun, key: int | None) -> None:
        """Send it once, then keep quiet for as long as the display may be booting."""
        quiet = self._hooks.model().quiet_after_on
        exchange = replace(
            self._command(key, on=True),
            attempts=1,
            patience=_SILENT_PATIENCE,
            timeout=quiet if self.standby.answers else _BOOT_TIME,
            shows_pace=False,
        )
        with self._bus.polls_paused(self._set_id):
            try:
                reply = await self._send(exchange, begun)
            except NoReplyError:
                return
            except LinkError:
                if begun.done():
                    return
                raise
            if reply.ok and not begun.done():
                self._show(True)
                _resolve(begun)
            if self._loop.time() - exchange.sent_at < _PROMPT_ACK:
                await asyncio.sleep(quiet)

    async def _cool_down(self, begun: _Begun, key: int | None) -> None:
        with self._bus.polls_paused(self._set_id):
            was_off = await self._send_power_off(begun, key)
            self._show(False)
            _resolve(begun)
            if not was_off:
                self.standby.note_turned_off()
                await asyncio.sleep(self._hooks.model().quiet_after_off)

    async def _send_power_off(self, begun: _Begun, key: int | None) -> bool:
        """Return whether the display was off already."""
        exchange, was_off = self._command(key, on=False), self.is_on is False
        try:
            reply = await self._send(
                replace(exchange, attempts=1) if was_off else exchange, begun
            )
        except NoReplyError:
            # A set that is silent in standby cannot say that it is off.
            is_on = not was_off and await self._ask(Priority.USER, 2)
            if is_on or (is_on is None and self._silence_is_a_fault()):
                raise
            return was_off
        if not reply.ok and not was_off:
            raise RefusedError
        return was_off and not self._silent

    def _command(self, key: int | None, *, on: bool) -> Exchange:
        if key is None:
            return POWER.write(self._set_id, POWER.codec.encode(on)[0])
        return KEY.write(self._set_id, bytes([key]))

    async def _send(self, exchange: Exchange, begun: _Begun) -> Reply:
        """Send for a caller, who can take an unsent command back by giving up."""
        sending = asyncio.ensure_future(self._bus.send(exchange))

        def withdraw(_: object) -> None:
            if begun.cancelled() and not exchange.sends:
                sending.cancel()

        begun.add_done_callback(withdraw)
        return await sending

    async def _probe(
        self, begun: _Begun, priority: Priority = Priority.POWER
    ) -> bool | None:
        try:
            return await self._ask(priority, 1)
        except LinkError:
            # Signage can drop its connection while it starts.
            if not begun.done():
                raise
        except RefusedError:
            pass
        return None

    async def _ask(self, priority: Priority, tries: int) -> bool | None:
        """Return what the display says of its power, or None if it is silent."""
        exchange = replace(POWER.read(self._set_id, priority), attempts=tries)
        if tries == 1 and not exchange.by_user:
            exchange = replace(
                exchange, patience=_SILENT_PATIENCE, timeout=_SILENT_TIMEOUT
            )
        try:
            reply = await self._bus.send(exchange)
        except NoReplyError:
            self._silent = True
            return None
        self._silent = False
        if not reply.ok:
            raise RefusedError
        return bool(POWER.decode(reply.data))

    def _silence_is_a_fault(self) -> bool:
        by_the_manual = self._hooks.model().answers_in_standby
        return self.standby.silence_is_a_fault(by_the_manual=by_the_manual)

    def _conclude(self, is_on: bool | None) -> None:
        """Show a poll's result, and whatever it teaches about the display."""
        now, clashes = self._loop.time(), self._bus.peers[self._set_id].clashes
        knew = (self.standby.answers, self.standby.dozes, self.shares_set_id)
        self.standby.note(is_on, now)
        self.shares_set_id = clashes.is_shared(now)
        if is_on is None and (clashes.garbled or self._silence_is_a_fault()):
            self._show(None, missing=True)
        else:
            self._show(bool(is_on))
        if knew != (self.standby.answers, self.standby.dozes, self.shares_set_id):
            self._hooks.changed()

    def _show(self, is_on: bool | None, *, missing: bool = False) -> None:
        if (is_on, missing) != (self.is_on, self.missing):
            self.is_on, self.missing = is_on, missing
            self._hooks.changed()


def _resolve(future: _Begun) -> None:
    if not future.done():
        future.set_result(None)
