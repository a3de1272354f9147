"""Forms that more than one flow shows, and the reading of what was typed in them."""

from collections.abc import Mapping
import re
from typing import Any, override

from homeassistant.config_entries import ConfigSubentryData
from homeassistant.const import CONF_DEVICE, CONF_MODEL
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector
import voluptuous as vol

from ..const import (
    AUTO,
    CONF_BAUDRATE,
    CONF_FLOW_CONTROL,
    CONF_SET_ID,
    DEFAULT_BAUDRATE,
    SUBENTRY_DISPLAY,
)
from ..options import DisplayOptions
from ..protocol.discovery import ScanResult
from ..protocol.errors import UsageError
from ..protocol.frames import MAX_SET_ID
from ..protocol.models import MODELS

ADVANCED = "advanced"
CONF_ALL_SET_IDS = "all_set_ids"
CONF_DISPLAYS = "displays"

_BAUDRATES = (2400, 4800, 9600, 19200, 38400, 57600, 115200)
_LONGEST_CHECKLIST = 12


class _AnyText(selector.TextSelector):
    """A text box that takes a number too."""

    @override
    def __call__(self, data: Any) -> str:
        return f"{data:g}" if isinstance(data, float) else str(data)


class _AnyChoice(selector.SelectSelector):
    """A list that takes its options in any case, and as numbers."""

    @override
    def __call__(self, data: Any) -> Any:
        return super().__call__(str(data).strip().lower())


def dropdown(
    options: list[str], translation_key: str | None = None
) -> selector.Selector[Any]:
    """Return a list to pick one of."""
    config = selector.SelectSelectorConfig(
        options=options, mode=selector.SelectSelectorMode.DROPDOWN
    )
    if translation_key:
        config["translation_key"] = translation_key
    return _AnyChoice(config)


def whole_number(lowest: int, highest: int, unit: str) -> vol.All[Any]:
    """Return a box for a whole number."""
    config = selector.NumberSelectorConfig(
        min=lowest,
        max=highest,
        unit_of_measurement=unit,
        mode=selector.NumberSelectorMode.BOX,
    )
    return vol.All(selector.NumberSelector(config), vol.Coerce(int))


DEVICE_SCHEMA = vol.Schema({vol.Required(CONF_DEVICE): selector.SerialPortSelector()})
DISPLAY_SCHEMA = vol.Schema(
    {
        vol.Required(CONF_SET_ID, default="1"): _AnyText(),
        vol.Required(CONF_MODEL, default=AUTO): dropdown([AUTO, *MODELS], CONF_MODEL),
    }
)


def port_schema(*, with_scan: bool) -> vol.Schema:
    """Return the form for a port, with its line settings folded away."""
    advanced: dict[vol.Marker, Any] = {
        vol.Required(CONF_BAUDRATE, default=str(DEFAULT_BAUDRATE)): dropdown(
            [str(rate) for rate in _BAUDRATES]
        ),
        vol.Optional(CONF_FLOW_CONTROL, default=False): selector.BooleanSelector(),
    }
    if with_scan:
        advanced[vol.Optional(CONF_ALL_SET_IDS, default=False)] = (
            selector.BooleanSelector()
        )
    return DEVICE_SCHEMA.extend(
        {vol.Optional(ADVANCED): section(vol.Schema(advanced), {"collapsed": True})}
    )


def port_settings(device: str, line: Mapping[str, Any]) -> dict[str, Any]:
    """Return a config entry's data."""
    return {
        CONF_DEVICE: device,
        CONF_BAUDRATE: int(line.get(CONF_BAUDRATE, DEFAULT_BAUDRATE)),
        CONF_FLOW_CONTROL: line.get(CONF_FLOW_CONTROL, False),
    }


def parse_set_id(typed: str) -> int:
    """Return a Set ID that was typed in decimal, as menus show it, or as 0x1E."""
    match = re.fullmatch(r"0x([0-9a-f]{1,4})|([0-9]{1,5})", typed.strip().lower())
    set_id = (int(match[1], 16) if match[1] else int(match[2])) if match else 0
    if not 1 <= set_id <= MAX_SET_ID:
        raise UsageError("invalid_set_id")
    return set_id


def new_display(set_id: int, model: str) -> ConfigSubentryData:
    """Return the subentry of a display."""
    return ConfigSubentryData(
        data={CONF_SET_ID: set_id, CONF_MODEL: model},
        subentry_type=SUBENTRY_DISPLAY,
        title=DisplayOptions(set_id=set_id, model=model).default_title,
        unique_id=str(set_id),
    )


def confirm_form(result: ScanResult, port: str, *, none_chosen: bool) -> dict[str, Any]:
    """Return the arguments of the form that lists the displays found, all ticked."""
    options = [
        selector.SelectOptionDict(
            value=str(set_id),
            label=f"Set ID {set_id}: {model.name}" if model else f"Set ID {set_id}",
        )
        for set_id, model in result.found.items()
    ]
    modes = selector.SelectSelectorMode
    picker = selector.SelectSelector(
        selector.SelectSelectorConfig(
            options=options,
            multiple=True,
            mode=modes.LIST if len(options) <= _LONGEST_CHECKLIST else modes.DROPDOWN,
        )
    )
    everything = [option["value"] for option in options]
    error = "none_chosen" if none_chosen else "shared_set_id" if result.shared else None
    return {
        "step_id": "confirm",
        "data_schema": vol.Schema(
            {vol.Optional(CONF_DISPLAYS, default=everything): picker}
        ),
        "errors": {"base": error} if error else None,
        "description_placeholders": scan_details(result, port),
    }


def scan_details(result: ScanResult, port: str) -> dict[str, str]:
    """Return the placeholders of the steps that follow a scan."""
    return {
        "port": port,
        "count": str(len(result.found)),
        "shared": ", ".join(map(str, result.shared)),
    }


def chosen_displays(
    result: ScanResult, user_input: Mapping[str, Any] | None
) -> list[ConfigSubentryData]:
    """Return the subentries of the displays that were ticked."""
    return [
        new_display(set_id, model.key if model else AUTO)
        for set_id, model in result.found.items()
        if user_input and str(set_id) in user_input[CONF_DISPLAYS]
    ]
