"""The LG RS-232 Displays integration."""

import asyncio
from contextlib import suppress

from homeassistant.const import EVENT_HOMEASSISTANT_STOP, Platform
from homeassistant.core import Event, HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import ConfigType

from .const import CONF_COMMAND_GAP, DOMAIN, SUBENTRY_DISPLAY
from .coordinator import LgConfigEntry, LgCoordinator, LgPort
from .issues import async_track_issues
from .memory import Memory
from .port import create_bus
from .scenes import async_track_scenes
from .services import async_setup_services

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)
PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.MEDIA_PLAYER,
    Platform.NUMBER,
    Platform.REMOTE,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
    Platform.TIME,
]

# Long enough to tell that a silent set is off.
_FIRST_POLL_TIMEOUT = 3


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Set up what all ports share."""
    async_setup_services(hass)
    async_track_scenes(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: LgConfigEntry) -> bool:
    """Set up a port. A missing one is no failure: the bus keeps trying it."""
    memory = Memory(hass, entry.entry_id)
    await memory.async_load()
    gap = entry.options.get(CONF_COMMAND_GAP, 0) / 1000
    port = entry.runtime_data = LgPort(create_bus(entry.data, gap), memory)
    entry.async_on_unload(port.async_close)
    entry.async_on_unload(entry.add_update_listener(_async_reload))

    async def close_on_stop(_event: Event) -> None:
        await port.async_close()

    entry.async_on_unload(
        hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, close_on_stop)
    )

    subentries = entry.get_subentries_of_type(SUBENTRY_DISPLAY)
    for subentry in subentries:
        coordinator = LgCoordinator(hass, entry, subentry)
        coordinator.display.peer.may_answer_as_zero = len(subentries) == 1
        port.coordinators[subentry.subentry_id] = coordinator

    await port.bus.link.start()
    with suppress(TimeoutError):
        async with asyncio.timeout(_FIRST_POLL_TIMEOUT):
            await asyncio.gather(*(c.async_poll_power() for c in port))
    async_track_issues(hass, entry)
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    for coordinator in port:
        coordinator.async_start_polling()
    return True


async def async_unload_entry(hass: HomeAssistant, entry: LgConfigEntry) -> bool:
    """Unload a port."""
    return await hass.config_entries.async_unload_platforms(entry, PLATFORMS)


async def async_remove_entry(hass: HomeAssistant, entry: LgConfigEntry) -> None:
    """Delete what was learned about a port's displays."""
    await Memory(hass, entry.entry_id).async_remove()


async def _async_reload(hass: HomeAssistant, entry: LgConfigEntry) -> None:
    # A scan adds many displays at once, and each one calls this.
    if not entry.runtime_data.outdated:
        entry.runtime_data.outdated = True
        hass.config_entries.async_schedule_reload(entry.entry_id)
