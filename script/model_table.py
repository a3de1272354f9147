"""Write docs/models.md: .venv/unit/bin/python -m script.model_table."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
import json
from pathlib import Path
import re
from textwrap import fill

from custom_components.lg_rs232 import (
    binary_sensor,
    button,
    number,
    select,
    sensor,
    switch,
    time,
)
from custom_components.lg_rs232.protocol.models import GENERIC, MODELS, Model

ROOT = Path(__file__).parent.parent
PAGE = ROOT / "docs/models.md"
ENGLISH = ROOT / "custom_components/lg_rs232/translations/en.json"

INTRODUCTION = """\
# Models

Each display uses one family's table of commands. Set-up detects the family by harmless
reads, and the display's options can overrule it. The tables come from LG's manuals and
from other drivers. **All were tested on a simulator alone, and none on real hardware.**

This page is generated from the tables by `.venv/unit/bin/python -m script.model_table`.

## Features

A cell holds the letters of the command, which `lg_rs232.send_command` takes too. Models
of one family differ, so an entity appears once the display has answered its command.
Entities marked † are disabled by default. These, and entities whose command cannot be
read, are created whether or not the display has the feature.
"""
FAMILIES = """\
## Families

Sources in parentheses are on some models only: they can be selected by name, and are
listed once the display has reported them. Sources and keys match in any case or
spacing, and can be given as a code such as `0x1E`.
"""

PLATFORMS = {
    "select": select.SELECTS,
    "number": number.NUMBERS,
    "switch": switch.SWITCHES,
    "time": time.TIMES,
    "button": button.BUTTONS,
    "sensor": sensor.SENSORS,
    "binary_sensor": binary_sensor.BINARY_SENSORS,
}
# What is not an entity of its own: the feature, where it is, and its commands.
OTHER_FEATURES = {
    ("Source", "media player"): ("input", "other_input"),
    ("Volume and mute", "media player"): ("volume", "mute"),
    ("Tuning", "media player"): ("channel",),
    ("Model name and firmware", "device"): ("model_name", "firmware"),
    ("Video wall", "action"): ("tile_layout",),
    ("Add and delete timers", "action"): ("add_on_timer", "add_off_timer"),
}
SERIES = {
    r" (?:\w+day|every day)$": ", by day",
    r" \{slot\}$": "s 1 to 7",
    r" band \d$": ", 5 bands",
}


def features() -> dict[tuple[str, str], list[str]]:
    """Return the commands of each feature, with a series of entities as one."""
    names = json.loads(ENGLISH.read_text(encoding="utf-8"))["entity"]
    rows = defaultdict(list, {row: [*keys] for row, keys in OTHER_FEATURES.items()})
    for platform, descriptions in PLATFORMS.items():
        for description in descriptions:
            name = names[platform][description.translation_key]["name"]
            for member, series in SERIES.items():
                name = re.sub(member, series, name)
            if not description.entity_registry_enabled_default:
                name += " †"
            rows[name, platform.replace("_", " ")].append(description.command)
    return rows


def title(model: Model) -> str:
    """Return a family's name. The generic one's suits only a device page."""
    return "Generic" if model is GENERIC else model.name


def evidence(model: Model) -> tuple[str, str]:
    """Return how strong a family's evidence is, and what it consists of."""
    strength, _, detail = model.evidence.partition(": ")
    return (strength, detail) if detail else ("Shared", strength)


def letters(model: Model, keys: Iterable[str]) -> str:
    """Return the letters of those commands that a family has."""
    commands = (model.commands[key] for key in keys if key in model.commands)
    return " ".join(dict.fromkeys(f"`{command.letters}`" for command in commands))


def table() -> Iterator[list[str]]:
    """Yield the cells of each row."""
    models = MODELS.values()
    yield ["Feature", "Where", *map(title, models)]
    yield ["---"] * (len(models) + 2)
    yield ["**Evidence**", "", *(evidence(model)[0] for model in models)]
    yield ["Power", "media player", *["`ka`"] * len(models)]
    yield ["Keys", "remote", *("`mc`" if model.keys else "" for model in models)]
    for row, keys in features().items():
        yield [*row, *(letters(model, keys) for model in models)]


def spell(names: Iterable[str]) -> str:
    """Return key names in order, with the digits as a range."""
    return ", ".join(
        "`0` to `9`" if name == "0" else f"`{name}`"
        for name in sorted(names)
        if name == "0" or not name.isdigit()
    )


def keys(model: Model, earlier: Iterable[Model]) -> str:
    """Return a family's keys, as additions to an earlier family's where possible."""
    own = model.keys.keys()
    subsets = [other for other in earlier if other.keys and other.keys.keys() <= own]
    base = max(subsets, key=lambda other: len(other.keys), default=None)
    if not base:
        return spell(own) or "none"
    more = spell(own - base.keys.keys())
    return f"those of {title(base)}" + (f", and {more}" if more else "")


def family(model: Model, earlier: Iterable[Model]) -> Iterator[str]:
    """Yield the facts about one family."""
    inputs = model.commands["input"].codec
    rare = f" ({', '.join(inputs.rare)})" if inputs.rare else ""
    strength, detail = evidence(model)
    yield f"{strength} evidence: {detail[0].lower()}{detail[1:]}"
    yield f"Sources: {', '.join(inputs.options)}{rare}."
    yield f"Keys: {keys(model, earlier)}."
    if side := model.largest_wall:
        yield f"Video wall: up to {side} by {side}."


def render() -> str:
    """Return the page."""
    lines = [INTRODUCTION, *(f"| {' | '.join(row)} |" for row in table()), "", FAMILIES]
    models = list(MODELS.values())
    for index, model in enumerate(models):
        facts = (
            fill(f"- {fact}", 88, subsequent_indent="  ", break_on_hyphens=False)
            for fact in family(model, models[:index])
        )
        lines += [f"### {title(model)}\n", *facts, ""]
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(render(), encoding="utf-8")
