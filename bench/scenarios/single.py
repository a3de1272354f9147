"""One TV on a port, under this integration and under core's."""

import asyncio
from collections.abc import AsyncIterator, Iterator
from contextlib import ExitStack, asynccontextmanager, contextmanager
from dataclasses import dataclass
from itertools import cycle
from random import Random
from time import monotonic
from typing import Any

from tests.live.client import Client
from tests.simulator import Chain

from .. import measures, rig
from ..measures import GIVE_UP_AFTER, Integration, Results
from ..rig import BenchError, Player
from ..sampling import (
    POLL_INTERVALS,
    another_volume,
    fork,
    pauses,
    set_volume,
    time_volume_set,
)
from ..watcher import Watcher, watch

# Lets the first reading of every setting end.
_SETTLE_TIME = 2
_CALLS = 40
_BURSTS, _MOVES, _MOVE_GAP = 5, 50, 0.01
_QUIET_TIME = 0.5
# Power, input (by either command), mute and volume: what both integrations poll.
_POLLED = ((b"ka",), (b"kb", b"xb"), (b"ke",), (b"kf",))
_UNANSWERED_ROUNDS = {Integration.OURS: 4, Integration.CORE: 1}
_LATEST_CALL = 0.05
# Neither integration gives a query up sooner.
_SHORTEST_TIMEOUT = 0.5
_REMOTE_TIME = 45
_INPUTS = {
    Integration.OURS: {0x20: "AV", 0x40: "Component"},
    Integration.CORE: {0x20: "av1", 0x40: "component1"},
}


@dataclass(frozen=True)
class _Side:
    """One integration, with a port and a TV of its own."""

    integration: Integration
    ha: Client
    watcher: Watcher
    chain: Chain
    player: Player
    random: Random


@asynccontextmanager
async def _sides(random: Random) -> AsyncIterator[list[_Side]]:
    with ExitStack() as stack:
        ports = [stack.enter_context(rig.line([1], [rig.TV])) for _ in Integration]
        async with rig.home_assistant() as ha, watch(ha) as watcher:
            sides = []
            for integration, port in zip(Integration, ports, strict=True):
                (player,) = await rig.add(ha, port, integration)
                await watcher.expect_volumes([player])
                sides.append(
                    _Side(integration, ha, watcher, port.chain, player, fork(random))
                )
            await asyncio.sleep(_SETTLE_TIME)
            yield sides


async def volume(results: Results, random: Random) -> None:
    """Time `volume_set` on a healthy line."""

    async def measure(side: _Side) -> None:
        samples = []
        for pause in pauses(side.random, _CALLS, 1):
            await asyncio.sleep(pause)
            samples.append(await time_volume_set(side.ha, side.player))
        results.add(measures.VOLUME_MEDIAN, samples, side.integration)
        results.add(measures.VOLUME_WORST, samples, side.integration)

    async with _sides(random) as sides:
        await asyncio.gather(*map(measure, sides))


async def slider(results: Results, random: Random) -> None:
    """Drag the volume slider, and time how long it takes to settle."""
    async with _sides(random) as sides:
        # In turn, or the burst of one would be a load on the other.
        for side in sides:
            samples = []
            for pause in pauses(side.random, _BURSTS, 2):
                await asyncio.sleep(pause)
                samples.append(await _drag(side))
            results.add(measures.SLIDER, samples, side.integration)


async def _drag(side: _Side) -> float:
    player, chain = side.player, side.chain
    start = player.display.values["kf"]
    step = 1 if start <= 100 - _MOVES else -1
    last = start + step * _MOVES
    began = monotonic()
    async with asyncio.TaskGroup() as calls:
        for move in range(_MOVES):
            await asyncio.sleep(began + move * _MOVE_GAP - monotonic())
            released = monotonic()
            calls.create_task(set_volume(side.ha, player, start + step * (move + 1)))
    # A write or a state that straggles in afterwards counts too.
    await asyncio.sleep(_QUIET_TIME)
    if player.display.values["kf"] != last:
        raise BenchError(f"{player.entity_id}: the slider's last value was lost")
    written = max(
        time
        for frame, time in zip(chain.received, chain.times, strict=True)
        if frame.startswith(b"kf") and not _is_query(frame)
    )
    shown = await side.watcher.shown_at(player, "volume_level", last / 100)
    return max(written, shown) - released


async def unanswered(results: Results, random: Random) -> None:
    """Time `volume_set` while each of the polled queries goes unanswered."""

    async def measure(side: _Side) -> None:
        queries = _POLLED * _UNANSWERED_ROUNDS[side.integration]
        delays = pauses(side.random, len(queries), _LATEST_CALL)
        samples = []
        for commands, delay in zip(queries, delays, strict=True):
            with _ignoring(side.chain, commands) as ignored:
                asked = await asyncio.wait_for(ignored, GIVE_UP_AFTER)
                await asyncio.sleep(delay)
                if monotonic() - asked > _SHORTEST_TIMEOUT / 2:
                    raise BenchError("The machine is too busy to aim a call at a poll")
                samples.append(await time_volume_set(side.ha, side.player))
            # Each sample starts from a line that has recovered from the last.
            await asyncio.sleep(_SHORTEST_TIMEOUT * 2)
        results.add(measures.UNANSWERED, samples, side.integration)

    async with _sides(random) as sides:
        await asyncio.gather(*map(measure, sides))


@contextmanager
def _ignoring(
    chain: Chain, commands: tuple[bytes, ...]
) -> Iterator[asyncio.Future[float]]:
    """Drop the queries of these commands, and yield when the first one arrives."""
    first: asyncio.Future[float] = asyncio.get_running_loop().create_future()

    def on_frame(frame: bytes) -> None:
        drop = frame.startswith(commands) and _is_query(frame)
        chain.faults.drop_request = float(drop)
        if drop and not first.done():
            first.set_result(chain.times[-1])

    chain.on_frame = on_frame
    try:
        yield first
    finally:
        chain.on_frame = None
        chain.faults.drop_request = 0


def _is_query(frame: bytes) -> bool:
    return frame.split()[-1].lower() == b"ff"


async def remote(results: Results, random: Random) -> None:
    """Change volume, mute and input at the set, and time how soon each shows."""

    async def measure(side: _Side) -> None:
        # A change shows at a poll, so the pause that follows is the next one's phase.
        interval = POLL_INTERVALS[side.integration]
        waits = pauses(side.random, round(_REMOTE_TIME / interval), interval)
        samples = []
        for pause, press in zip(waits, cycle(_PRESSES), strict=False):
            await asyncio.sleep(pause)
            pressed = monotonic()
            shown = await side.watcher.shown_at(side.player, *press(side))
            samples.append(shown - pressed)
        results.add(measures.REMOTE, samples, side.integration)

    async with _sides(random) as sides:
        await asyncio.gather(*map(measure, sides))


def _press_volume(side: _Side) -> tuple[str, Any]:
    level = side.player.display.values["kf"] = another_volume(side.player)
    return "volume_level", level / 100


def _press_mute(side: _Side) -> tuple[str, Any]:
    values = side.player.display.values
    values["ke"] = 1 - values["ke"]
    return "is_volume_muted", not values["ke"]


def _press_input(side: _Side) -> tuple[str, Any]:
    values, names = side.player.display.values, _INPUTS[side.integration]
    code = values["xb"] = next(code for code in names if code != values["xb"])
    return "source", names[code]


_PRESSES = (_press_volume, _press_mute, _press_input)
