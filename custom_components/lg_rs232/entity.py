"""Base entities and their descriptions."""

from collections.abc import Callable, Coroutine, Iterable
from contextlib import AbstractAsyncContextManager
from dataclasses import dataclass
from functools import wraps
from typing import Any, cast, override

from homeassistant.const import EntityCategory
from homeassistant.core import callback
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from .const import DOMAIN
from .coordinator import ANY_ENTITY, LgCoordinator
from .errors import translated_errors
from .protocol.display import EVERYTHING, MODE_KEYS
from .scenes import Stage

SETTING: dict[str, Any] = {"entity_category": EntityCategory.CONFIG}
HEALTH: dict[str, Any] = {"entity_category": EntityCategory.DIAGNOSTIC}
RARE: dict[str, Any] = {"entity_registry_enabled_default": False}


@dataclass(frozen=True, kw_only=True)
class LgDescription(EntityDescription):
    """An entity for one row of a model's table."""

    command: str
    only_while_on: bool = False
    """A reading, which goes stale in standby. A setting keeps its value there."""


def describe[D: LgDescription](kind: type[D], *keys: str, **shared: Any) -> list[D]:
    """Return descriptions for some commands, each named after its key."""
    return [
        kind(**{"key": key, "translation_key": key, "command": key, **shared})
        for key in keys
    ]


def action[F: Callable[..., Coroutine[Any, Any, None]]](method: F) -> F:
    """Give an entity's method its turn in a scene, and translate its errors."""

    @wraps(method)
    async def run(entity: LgEntity, /, *args: Any, **kwargs: Any) -> None:
        async with entity.scene_turn(method.__name__):
            with translated_errors(entity.coordinator.name):
                await method(entity, *args, **kwargs)

    return cast("F", run)


class LgEntity(CoordinatorEntity[LgCoordinator]):
    """An entity of a display."""

    _attr_has_entity_name = True

    def __init__(
        self,
        coordinator: LgCoordinator,
        key: str,
        shown: Iterable[str] = (),
        unpolled: Iterable[str] = (),
    ) -> None:
        """Follow the values that it shows, and have them polled."""
        self._shown = {EVERYTHING, *shown}
        super().__init__(coordinator, {ANY_ENTITY, *shown}.difference(unpolled))
        self.display = coordinator.display
        self._attr_unique_id = coordinator.unique_id(key)
        self._attr_device_info = DeviceInfo(
            identifiers={(DOMAIN, coordinator.subentry_id)}
        )

    @property
    @override
    def available(self) -> bool:
        return self.coordinator.reachable or self.coordinator.can_wake

    def scene_turn(self, method: str) -> AbstractAsyncContextManager[None]:
        """Return the turn of one of its methods, should a scene have called it."""
        return self.coordinator.scene_order.turn(self._context, self._stage(method))

    def _stage(self, method: str) -> Stage:
        return Stage.POWER_OFF if method == "async_turn_off" else Stage.PLAYER

    @callback
    @override
    def _handle_coordinator_update(self) -> None:
        if self.coordinator.changed in self._shown:
            self.async_write_ha_state()


class LgValueEntity(LgEntity):
    """An entity for one value."""

    entity_description: LgDescription

    def __init__(self, coordinator: LgCoordinator, description: LgDescription) -> None:
        """Follow the description's command."""
        needs = coordinator.display.model.commands[description.command].needs
        shown = {description.command, needs or description.command}
        super().__init__(coordinator, description.key, shown)
        self.entity_description = description
        self._key = description.command

    @property
    def _value(self) -> Any:
        return self.display.values.get(self._key)

    @property
    @override
    def assumed_state(self) -> bool:
        command = self.display.model.commands[self._key]
        return command.query is None or self._key in self.display.failing

    @property
    @override
    def available(self) -> bool:
        display = self.display
        command = display.model.commands[self._key]
        return (
            self.coordinator.reachable
            and (command.remembered or self._key not in display.failing)
            and command.needs not in display.failing
            and (bool(display.power.is_on) or not self.entity_description.only_while_on)
        )

    @override
    def _stage(self, method: str) -> Stage:
        return Stage.MODE if self._key in MODE_KEYS else Stage.SETTING

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.coordinator.poller.look_again()
