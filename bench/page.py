"""Puts the results into docs/performance.md."""

from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
import platform
import re

import psutil

from tests.live.config_dir import ROOT

from .chart import chart
from .measures import Results
from .tables import tables

PAGE = ROOT / "docs" / "performance.md"
CHART = ROOT / "docs" / "images" / "performance.svg"
_START, _END = "<!-- figures: written by script/bench -->", "<!-- end of figures -->"


def write(results: Results, seed: int) -> None:
    """Replace the figures between the page's markers, and redraw the chart."""
    before, _, rest = PAGE.read_text().partition(_START)
    _, _, after = rest.partition(_END)
    figures = f"{tables(results)}\n\n{conditions(seed)}"
    PAGE.write_text(f"{before}{_START}\n\n{figures}\n\n{_END}{after}")
    CHART.write_text(chart(results))


def conditions(seed: int) -> str:
    """Say when, with what and on what the figures were measured."""
    return (
        f"Simulated displays, measured on {datetime.now(UTC):%Y-%m-%d}"
        f" with seed {seed}: Home Assistant {version('homeassistant')},"
        f" Python {platform.python_version()}.\n"
        f"Machine: {_processor()}, {psutil.cpu_count()} cores,"
        f" {psutil.virtual_memory().total / 2**30:.0f} GiB, {platform.system()}."
    )


def _processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    text = cpuinfo.read_text() if cpuinfo.exists() else ""
    name = re.search(r"^model name\s*: (.+)", text, re.MULTILINE)
    return name[1] if name else platform.machine()
