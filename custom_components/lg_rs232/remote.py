"""The keys of a display's remote control."""

from collections.abc import Iterable
from typing import Any, override

from homeassistant.components.remote import (
    ATTR_DELAY_SECS,
    ATTR_NUM_REPEATS,
    DEFAULT_DELAY_SECS,
    RemoteEntity,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import LgConfigEntry, LgCoordinator
from .entity import LgEntity, action

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: LgConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up a remote for each display that has keys."""
    for coordinator in entry.runtime_data:
        if coordinator.display.model.keys:
            async_add_entities(
                [LgRemote(coordinator)], config_subentry_id=coordinator.subentry_id
            )


class LgRemote(LgEntity, RemoteEntity):
    """Presses keys. Its state is the display's power."""

    _attr_name = None
    _attr_translation_key = "remote"

    def __init__(self, coordinator: LgCoordinator) -> None:
        """Show nothing but power."""
        super().__init__(coordinator, "remote")

    @property
    @override
    def available(self) -> bool:
        # A display that was added in standby can turn out to have no keys.
        return super().available and bool(self.display.model.keys)

    @property
    @override
    def is_on(self) -> bool | None:
        return self.coordinator.is_on

    @override
    @action
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self.coordinator.async_turn_on(self._context)

    @override
    @action
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.coordinator.async_turn_off()

    @override
    @action
    async def async_send_command(self, command: Iterable[str], **kwargs: Any) -> None:
        await self.coordinator.keypad.press(
            list(command),
            repeats=kwargs[ATTR_NUM_REPEATS],
            delay=kwargs.get(ATTR_DELAY_SECS, DEFAULT_DELAY_SECS),
        )
