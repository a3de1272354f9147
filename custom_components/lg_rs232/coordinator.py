"""One coordinator for each display, and the port that they share."""

import asyncio
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import override

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.trigger import PluggableAction
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator

from .const import DOMAIN, LOGGER
from .memory import Memory
from .options import DisplayOptions
from .protocol.bus import Bus
from .protocol.display import EVERYTHING
from .protocol.errors import LinkError
from .protocol.keypad import Keypad
from .protocol.poller import Poller
from .protocol.wake import wake_on_lan
from .scenes import SceneOrder
from .sources import Sources
from .trigger import turn_on_trigger

type LgConfigEntry = ConfigEntry[LgPort]

ANY_ENTITY = "entity"
"""In the context of every entity. A display with none enabled is not polled."""
_IDENTITY = frozenset({"model_name", "serial_number", "firmware"})


@dataclass
class LgPort:
    """A config entry's runtime data. Iterating it gives its coordinators."""

    bus: Bus
    memory: Memory
    coordinators: dict[str, LgCoordinator] = field(default_factory=dict)
    outdated: bool = False

    def __iter__(self) -> Iterator[LgCoordinator]:
        """Return the coordinators."""
        return iter(self.coordinators.values())

    async def async_close(self) -> None:
        """Stop polling, fail the commands that wait, and free the port."""
        await asyncio.gather(*(c.async_shutdown() for c in self), self.bus.aclose())
        await self.memory.async_save()


class LgCoordinator(DataUpdateCoordinator[None]):
    """Passes a display's changes on to its entities, whose contexts say what to poll.

    The poller has its own clock: the coordinator's rounds to whole seconds, and
    would hold back a change of power until every other value had been read.
    """

    config_entry: LgConfigEntry

    def __init__(
        self, hass: HomeAssistant, entry: LgConfigEntry, subentry: ConfigSubentry
    ) -> None:
        """Create the display and its device."""
        super().__init__(hass, LOGGER, config_entry=entry, name=subentry.title)
        port = entry.runtime_data
        self.subentry_id = subentry.subentry_id
        self.options = DisplayOptions.from_data(subentry.data)
        self.display = port.memory.create_display(
            self.subentry_id, port.bus, self.options
        )
        self.display.power.warm_up_limit = self.options.warm_up_limit
        self.keypad = Keypad(self.display)
        self.scene_order = SceneOrder(hass)
        self.sources = Sources(self.display, self.options)
        self.changed = EVERYTHING
        """The key that the listeners are being told about."""
        interval = None if entry.pref_disable_polling else self.options.poll_interval
        self.poller = Poller(self.display, self._wanted, interval)
        self.device = dr.async_get(hass).async_get_or_create(
            config_entry_id=entry.entry_id,
            config_subentry_id=self.subentry_id,
            identifiers={(DOMAIN, self.subentry_id)},
            manufacturer="LG",
            name=subentry.title,
        )
        self._described: tuple[str | None, ...] = ()
        self._was_missing = False
        self._polling: asyncio.Task[None] | None = None
        self._turn_on_action = PluggableAction(lambda: self._on_change(EVERYTHING))
        entry.async_on_unload(
            self._turn_on_action.async_register(hass, turn_on_trigger(self.device.id))
        )
        self.display.listeners.append(self._on_change)
        self._describe_device()

    @property
    def reachable(self) -> bool:
        """Whether the link is up and the display has not gone missing from it."""
        return self.display.bus.link.up and not self.display.power.missing

    @property
    def can_wake(self) -> bool:
        """Whether the display can be turned on without its link."""
        return bool(self.options.mac or self._turn_on_action)

    @property
    def is_on(self) -> bool | None:
        """The power state to show."""
        return self.display.power.is_on if self.reachable else False

    def unique_id(self, key: str) -> str:
        """Return the unique ID of one of the display's entities."""
        return f"{self.subentry_id}_{key}"

    async def async_poll_power(self) -> None:
        """Learn the power state before any entity shows it."""
        if not self.device.disabled:
            with suppress(LinkError):
                await self.display.power.poll()

    @callback
    def async_start_polling(self) -> None:
        """Poll until shutdown."""
        self._polling = self.config_entry.async_create_background_task(
            self.hass, self.poller.run(), f"poll {self.name}"
        )

    async def async_turn_on(self, context: Context | None) -> None:
        """Turn the display on by every means that it has."""
        woken = self.can_wake and not self.is_on
        if woken and self.options.mac:
            await wake_on_lan(self.options.mac, self.options.broadcast_address)
        if woken:
            await self._turn_on_action.async_run(self.hass, context)
        await self.display.power.turn_on(woken=woken)

    async def async_turn_off(self) -> None:
        """Turn the display off, unless it has left the network by being off."""
        if self.reachable or self.display.power.in_transition:
            await self.display.power.turn_off()

    @override
    async def async_shutdown(self) -> None:
        await super().async_shutdown()
        self.display.listeners.clear()
        if self._polling:
            self._polling.cancel()
        await self.display.power.close()

    @override
    async def _async_update_data(self) -> None:
        await self.poller.refresh()
        self.changed = EVERYTHING

    def _wanted(self) -> frozenset[str]:
        keys = _IDENTITY.union(*self.async_contexts())
        return keys if ANY_ENTITY in keys else frozenset()

    @callback
    def _on_change(self, key: str) -> None:
        if key == EVERYTHING or key in _IDENTITY:
            self._describe_device()
            self._log_presence()
        self.changed = key
        self.async_update_listeners()

    def _describe_device(self) -> None:
        values = self.display.values
        model = values.get("model_name", self.display.model.name)
        described = (model, values.get("serial_number"), values.get("firmware"))
        registry = dr.async_get(self.hass)
        # The device goes at once when its subentry is removed, ahead of the reload.
        if described != self._described and registry.async_get(self.device.id):
            self._described = described
            registry.async_update_device(
                self.device.id,
                model=model,
                serial_number=described[1],
                sw_version=described[2],
            )

    def _log_presence(self) -> None:
        power = self.display.power
        if power.missing and not self._was_missing:
            self._was_missing = True
            LOGGER.warning("%s has stopped answering", self.name)
        elif power.is_on is not None and self._was_missing:
            self._was_missing = False
            LOGGER.info("%s is answering again", self.name)
