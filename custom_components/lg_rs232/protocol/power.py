"""A display's power: its state, and the wait while that changes."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine
from dataclasses import dataclass
from math import inf

from .bus import Bus
from .errors import DisplayError, LinkError, NoReplyError, RefusedError
from .exchange import Exchange, Priority
from .frames import Reply
from .models import Model
from .models.common import POWER

DEFAULT_WARM_UP_LIMIT = 60

_MISSES_BEFORE_OFF = 5
# A silent set is asked once a poll, and may be a slow one.
_SILENT_TIMEOUT = 1.5
# Some sets acknowledge at once, and others when they have booted.
_PROMPT_ACK = 2.0
_BOOT_TIME = 10.0
_ACK_PATIENCE = 0.04
_POWER_ON_SENDS = 3
_PROBE_INTERVAL = 0.5
_ACK_TRUSTED_FOR = 20.0
# A set that is shutting down still answers for a while.
_STANDBY_PROOF = 10.0
# A scene sends power and settings side by side, in no order.
_SETTINGS_BEFORE_OFF = 0.05
_POWER_ON_AFTER_SETTINGS = 0.3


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
        self.in_transition = False
        self.answers_in_standby: bool | None = None
        self.ignores_power_on = False
        self.shares_set_id = False
        self.warm_up_limit: float = DEFAULT_WARM_UP_LIMIT
        self._bus = bus
        self._set_id = set_id
        self._hooks = hooks
        self._loop = asyncio.get_running_loop()
        self._gate = asyncio.Lock()
        self._transition: asyncio.Task[None] | None = None
        self._transitions = 0
        self._silent = False
        self._seen = False
        self._standby_since = inf
        self._just_turned_off = False

    @property
    def ready(self) -> bool:
        """Whether the display is on and settled."""
        return self.is_on is True and not self.in_transition

    async def close(self) -> None:
        """Stop following a transition."""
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
        transitions = self._transitions
        once = self._silent and not self.is_on
        try:
            is_on = await self._ask(priority, 1 if once else _MISSES_BEFORE_OFF)
        except RefusedError:
            return
        if transitions == self._transitions:
            self._conclude(is_on)

    async def wait_settled(self) -> None:
        """Wait for a transition to end, behind those who came earlier."""
        await self._enter()
        self._gate.release()

    async def wait_on(self) -> None:
        """Wait until commands can be sent, or raise if the display is off."""
        await self.wait_settled()
        if self.is_on is not False:
            return
        # Its own remote may have turned it on since the last poll.
        await asyncio.gather(
            self.poll(Priority.USER), asyncio.sleep(_POWER_ON_AFTER_SETTINGS)
        )
        await self.wait_settled()
        if self.is_on is False:
            raise DisplayError("display_off")

    async def turn_on(self, *, woken: bool = False, send: bool = True) -> None:
        """Return once the display is starting. Later commands wait until it is ready.

        `woken` says that something else is waking it, so a dead link is no failure.
        Without `send` the change, which a key began, is only followed.
        """
        await self._switch(lambda done: self._warm_up(done, woken=woken, send=send))

    async def turn_off(self, *, send: bool = True) -> None:
        """Return once the display is shutting down."""
        await asyncio.sleep(_SETTINGS_BEFORE_OFF)
        await self._switch(lambda begun: self._cool_down(begun, send=send))

    async def _enter(self) -> None:
        try:
            async with asyncio.timeout(self.warm_up_limit + 2 * _BOOT_TIME):
                await self._gate.acquire()
        except TimeoutError:
            raise DisplayError("not_ready") from None

    async def _switch(
        self, steps: Callable[[asyncio.Future[None]], Coroutine[None, None, None]]
    ) -> None:
        """Run a transition, which outlasts the caller's wait for it to begin."""
        await self._enter()
        begun: asyncio.Future[None] = self._loop.create_future()

        def finish(task: asyncio.Task[None]) -> None:
            error = LinkError("link_down") if task.cancelled() else task.exception()
            if error and not begun.done():
                begun.set_exception(error)
            _resolve(begun)
            self.in_transition = False
            self._gate.release()
            self._hooks.changed()

        self.in_transition = True
        self._transitions += 1
        self._transition = self._loop.create_task(steps(begun))
        self._transition.add_done_callback(finish)
        await begun

    async def _warm_up(
        self, begun: asyncio.Future[None], *, woken: bool, send: bool
    ) -> None:
        if woken:
            _resolve(begun)
        started = self._loop.time()
        # A set that is on already needs no warm-up.
        if self.is_on and send and await self._send_power_on(begun):
            return
        is_on = await self._wake(begun, _POWER_ON_SENDS if send else 0)
        self.ignores_power_on = not is_on and not woken and self._bus.link.up
        self._show(is_on if self._bus.link.up else None)
        if not is_on:
            raise DisplayError("power_on_ignored")
        _resolve(begun)
        while self._loop.time() - started < self.warm_up_limit:
            if await self._hooks.takes_commands():
                return
            await asyncio.sleep(_PROBE_INTERVAL)

    async def _wake(self, begun: asyncio.Future[None], sends: int) -> bool:
        """Send power-on a few times at most, until a query confirms it."""
        started = send_at = self._loop.time()
        # A caller who has had no sign of life is not kept waiting for the whole limit.
        while (now := self._loop.time()) - started < self.warm_up_limit / (
            1 if begun.done() else 2
        ):
            if sends and now >= send_at and not begun.cancelled():
                sends, send_at = sends - 1, now + _BOOT_TIME
                await self._send_power_on(begun)
            is_on = await self._probe(begun)
            if is_on:
                return True
            if is_on is None and self.is_on and begun.done():
                # It acknowledged and went quiet, so it is booting.
                send_at = self._loop.time() + _BOOT_TIME
            elif now - started > _ACK_TRUSTED_FOR:
                self._show(False)
            await asyncio.sleep(_PROBE_INTERVAL)
        return False

    async def _send_power_on(self, begun: asyncio.Future[None]) -> bool:
        """Send it once, then keep quiet for as long as the display may be booting."""
        was_on, quiet = self.is_on, self._hooks.model().quiet_after_on
        exchange = POWER.write(self._set_id, b"\x01")
        exchange.attempts = 1
        exchange.patience = _ACK_PATIENCE
        exchange.timeout = quiet if self.answers_in_standby else _BOOT_TIME
        with self._bus.polls_paused(self._set_id):
            try:
                reply = await self._send(exchange, begun)
            except NoReplyError:
                return False
            except LinkError:
                if not begun.done():
                    raise
                return False
            if reply.ok and not begun.done():
                self._show(True)
                _resolve(begun)
            if not was_on and self._loop.time() - exchange.sent_at < _PROMPT_ACK:
                await asyncio.sleep(quiet)
        return reply.ok

    async def _cool_down(self, begun: asyncio.Future[None], *, send: bool) -> None:
        with self._bus.polls_paused(self._set_id):
            was_off = send and await self._send_power_off(begun)
            self._just_turned_off |= not was_off
            self._show(False)
            _resolve(begun)
            if not was_off:
                await asyncio.sleep(self._hooks.model().quiet_after_off)

    async def _send_power_off(self, begun: asyncio.Future[None]) -> bool:
        """Return whether the display was off already."""
        exchange = POWER.write(self._set_id, b"\x00")
        if was_off := self.is_on is False:
            exchange.attempts = 1
        try:
            reply = await self._send(exchange, begun)
        except NoReplyError:
            # A set that is silent in standby cannot say that it is off.
            if not was_off and await self._ask(Priority.USER, 2):
                raise
            return was_off
        if not reply.ok and not was_off:
            raise RefusedError
        return was_off and not self._silent

    async def _send(self, exchange: Exchange, begun: asyncio.Future[None]) -> Reply:
        """Send for a caller, who can take an unsent command back by giving up."""
        sending = asyncio.ensure_future(self._bus.send(exchange))

        def withdraw(_: object) -> None:
            if begun.cancelled() and not exchange.sends:
                sending.cancel()

        begun.add_done_callback(withdraw)
        return await sending

    async def _probe(self, begun: asyncio.Future[None]) -> bool | None:
        try:
            return await self._ask(Priority.POWER, 1)
        except LinkError:
            # Signage can drop its connection while it starts.
            if not begun.done():
                raise
        except RefusedError:
            pass
        return None

    async def _ask(self, priority: Priority, attempts: int) -> bool | None:
        """Return what the display says of its power, or None if it is silent."""
        exchange = POWER.read(self._set_id, priority)
        exchange.attempts = attempts
        if attempts == 1 and priority is not Priority.USER:
            exchange.timeout = _SILENT_TIMEOUT
        try:
            reply = await self._bus.send(exchange)
        except NoReplyError:
            self._silent = True
            return None
        self._silent, self._seen = False, True
        if not reply.ok:
            raise RefusedError
        return bool(POWER.decode(reply.data))

    def _conclude(self, is_on: bool | None) -> None:
        """Show a poll's result, and learn what silence means for this display."""
        now, peer = self._loop.time(), self._bus.peers[self._set_id]
        knew = (self.answers_in_standby, self.shares_set_id)
        self.shares_set_id = peer.is_shared(now)
        self._standby_since = min(self._standby_since, now) if is_on is False else inf
        if now - self._standby_since > _STANDBY_PROOF:
            self.answers_in_standby, self._just_turned_off = True, False
        elif is_on is None and self._just_turned_off:
            self.answers_in_standby = False
        elif is_on:
            self._just_turned_off = False
        should_answer = self.answers_in_standby
        if should_answer is None:
            should_answer = self._seen and self._hooks.model().answers_in_standby
        if is_on is None and (should_answer or peer.garbled):
            self._show(None, missing=True)
        else:
            self._show(bool(is_on))
        if knew != (self.answers_in_standby, self.shares_set_id):
            self._hooks.changed()

    def _show(self, is_on: bool | None, *, missing: bool = False) -> None:
        if (is_on, missing) != (self.is_on, self.missing):
            self.is_on, self.missing = is_on, missing
            self._hooks.changed()


def _resolve(future: asyncio.Future[None]) -> None:
    if not future.done():
        future.set_result(None)
