"""Time a real Home Assistant against simulated displays."""

import argparse
import asyncio
import logging
import os
from random import Random
import sys
from time import monotonic

from . import page
from .measures import Results
from .scenarios import SCENARIOS
from .tables import tables

_LOGGER = logging.getLogger(__name__)


def parse_arguments() -> argparse.Namespace:
    """Read the command line."""
    listing = (f"  {name:<12}{each.__doc__}" for name, each in SCENARIOS.items())
    parser = argparse.ArgumentParser(
        prog="script/bench",
        description=__doc__,
        epilog="\n".join(("scenarios:", *listing)),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "scenarios",
        nargs="*",
        choices=SCENARIOS,
        metavar="SCENARIO",
        help="default: all",
    )
    parser.add_argument(
        "--write", action="store_true", help="rewrite docs/performance.md and its chart"
    )
    parser.add_argument("--seed", type=int, default=1, help="of the random pauses")
    parser.add_argument("--samples", action="store_true", help="print every sample")
    arguments = parser.parse_args()
    if arguments.write and arguments.scenarios:
        parser.error("--write needs a whole run")
    return arguments


async def run(names: list[str], seed: int, results: Results) -> list[str]:
    """Run scenarios one after another, and return the names of those that failed."""
    failed = []
    for name in names:
        _LOGGER.info("%s: %s", name, SCENARIOS[name].__doc__)
        started = monotonic()
        try:
            await SCENARIOS[name](results, Random(f"{seed} {name}"))
        except Exception:
            _LOGGER.exception("%s failed", name)
            failed.append(name)
        _LOGGER.info("%s took %.0f s", name, monotonic() - started)
    return failed


def list_samples(results: Results) -> str:
    """Return every sample, in the order taken."""
    return "\n".join(
        f"{measure.label} ({integration}{f', {size}' if size else ''}): "
        + ", ".join(map(measure.unit.format, samples))
        for (measure, integration, size), samples in results.samples.items()
    )


def main() -> None:
    """Measure, print the tables, and write them into the docs if asked."""
    arguments = parse_arguments()
    if not os.environ.get("LG_RS232_ISOLATE"):
        sys.exit(
            "bench: Home Assistant calls outside hosts; start it with script/bench"
        )
    logging.basicConfig(level=logging.INFO, format="bench: %(message)s")
    results = Results()
    names = arguments.scenarios or list(SCENARIOS)
    failed = asyncio.run(run(names, arguments.seed, results))
    if arguments.samples:
        sys.stdout.write(f"\n{list_samples(results)}\n")
    sys.stdout.write(f"\n{tables(results)}\n\n{page.conditions(arguments.seed)}\n")
    if failed:
        sys.exit(f"bench: failed: {', '.join(failed)}")
    if arguments.write:
        page.write(results, arguments.seed)


if __name__ == "__main__":
    main()
