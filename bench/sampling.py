"""Taking samples at all phases of a poll cycle."""

from random import Random
from time import monotonic

from tests.live.client import Client

from .measures import Integration
from .rig import BenchError, Player

POLL_INTERVALS = {Integration.OURS: 2.0, Integration.CORE: 5.0}


def pauses(random: Random, count: int, longest: float) -> list[float]:
    """Return one random pause from each of `count` equal slices, shuffled.

    Unlike independent draws, even a few of these leave no part of the range out.
    """
    slices = random.sample(range(count), count)
    return [(index + random.random()) / count * longest for index in slices]


def fork(random: Random) -> Random:
    """Return a generator for one task, so that scheduling cannot change its draws."""
    return Random(random.random())


def another_volume(player: Player) -> int:
    """Return a level that the display is not at."""
    return (player.display.values["kf"] + 7) % 100


async def set_volume(ha: Client, player: Player, level: int) -> None:
    """Call `volume_set` and wait for it to return."""
    await ha.call(
        "media_player.volume_set", entity_id=player.entity_id, volume_level=level / 100
    )


async def time_volume_set(ha: Client, player: Player) -> float:
    """Return how long a `volume_set` takes, which must have reached the display."""
    level, started = another_volume(player), monotonic()
    await set_volume(ha, player, level)
    elapsed = monotonic() - started
    if player.display.values["kf"] != level:
        raise BenchError(f"{player.entity_id}: volume_set returned with no effect")
    return elapsed
