"""Video walls: several displays that each show one tile of a picture."""

import asyncio
from collections.abc import Awaitable, Iterable, Sequence

from .display import Display
from .errors import LgError, UsageError

type Failures = dict[Display, LgError]


def check_wall(display: Display, columns: int, rows: int, *, natural: bool) -> None:
    """Raise if a display cannot be part of such a wall."""
    if not (largest := display.model.largest_wall):
        raise UsageError("no_tile_mode")
    if max(columns, rows) > largest:
        raise UsageError("wall_too_large", largest=largest)
    if natural and "natural_mode" not in display.model.commands:
        raise UsageError("no_natural_mode")


async def set_wall(
    displays: Sequence[Display], columns: int, rows: int, natural: bool | None
) -> Failures:
    """Give each display its tile, in reading order. Return those that failed."""

    async def place(display: Display, tile: int) -> None:
        # The tile ID is refused until the layout is set.
        await display.write("tile_layout", (columns, rows))
        await display.write("tile_id", tile)
        if natural is not None and "natural_mode" in display.model.commands:
            await display.write("natural_mode", natural)
        display.doubt(["tile_mode"])

    placing = (place(display, tile) for tile, display in enumerate(displays, 1))
    return await _failures(displays, placing)


async def clear_wall(displays: Sequence[Display]) -> Failures:
    """Show the whole picture on each display. Return those that failed."""

    async def clear(display: Display) -> None:
        await display.write("tile_layout", (0, 0))
        display.doubt(["tile_mode", "tile_id"])

    return await _failures(displays, map(clear, displays))


async def _failures(
    displays: Sequence[Display], jobs: Iterable[Awaitable[None]]
) -> Failures:
    """Run each display's job to its end, whatever becomes of the others."""
    outcomes = await asyncio.gather(*jobs, return_exceptions=True)
    failures: Failures = {}
    for display, outcome in zip(displays, outcomes, strict=True):
        if isinstance(outcome, LgError):
            failures[display] = outcome
        elif outcome:
            raise outcome
    return failures
