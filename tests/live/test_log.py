"""The check that every live test ends with must be able to fail."""

import pytest

from .log import find_problems

TIME = "2026-01-05 12:00:00.000+00:00"
OURS = "(MainThread) [custom_components.lg_rs232]"


@pytest.mark.parametrize(
    "record",
    [
        f"ERROR {OURS} Something broke",
        (
            "ERROR (MainThread) [homeassistant] Error doing job\nTraceback:\n"
            '  File "/custom_components/lg_rs232/port.py", line 1'
        ),
        (
            "WARNING (MainThread) [py.warnings] /custom_components/lg_rs232/port.py:1:"
            " DeprecationWarning: Old ways"
        ),
        (
            "WARNING (MainThread) [homeassistant.util.loop] Detected blocking call"
            " to open inside the event loop by custom integration 'lg_rs232'"
        ),
    ],
)
def test_only_our_problems_are_found(record):
    log = (
        f"{TIME} WARNING {OURS} The port is gone\n"
        f"{TIME} {record}\n"
        f"{TIME} ERROR (MainThread) [haffmpeg.core] FFmpeg fails\n"
    )
    assert find_problems(log, "lg_rs232") == [f"{TIME} {record}"]
