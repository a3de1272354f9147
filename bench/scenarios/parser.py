"""The parser alone, without Home Assistant."""

from random import Random
from statistics import mean
from time import process_time

from custom_components.lg_rs232.protocol.frames import Parser

from ..measures import NOISE, Results

_CHUNK = 64


async def noise(results: Results, random: Random) -> None:
    """Parse 1 and 10 MB of noise, to show that the time is linear."""
    kinds = (random.randbytes(_CHUNK), b"x", b"a 01 OK0 x", b"y 01 OKZZx")
    # Ten short runs take as long as the long one, so drift in speed hits both.
    ratios = [
        _parse(kind, 10**7) / mean(_parse(kind, 10**6) for _ in range(10))
        for kind in kinds
    ]
    results.add(NOISE, ratios)


def _parse(pattern: bytes, size: int) -> float:
    parser, chunk = Parser(), pattern * (_CHUNK // len(pattern))
    started = process_time()
    for _ in range(size // len(chunk)):
        parser.feed(chunk)
    return process_time() - started
