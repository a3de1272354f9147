"""Creates entities as a display shows what it can do."""

from collections.abc import Callable, Iterable

from homeassistant.const import Platform
from homeassistant.core import callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import DOMAIN
from .coordinator import LgConfigEntry, LgCoordinator
from .entity import LgDescription, LgValueEntity


class _Creator[D: LgDescription]:
    """Adds a display's entities of one platform, each once its command has answered."""

    def __init__(
        self,
        coordinator: LgCoordinator,
        platform: Platform,
        descriptions: Iterable[D],
        add: Callable[[list[D]], None],
    ) -> None:
        self._coordinator = coordinator
        self._platform = platform
        self._waiting = list(descriptions)
        self._add = add
        self._model = ""
        self.awaited: set[str] = set()

    @callback
    def update(self) -> None:
        display = self._coordinator.display
        if self._model != display.model.key:
            self._model = display.model.key
            self._hide_what_the_model_lacks()
        elif self.awaited.isdisjoint(display.answered):
            return
        possible = [d for d in self._waiting if d.command in display.model.commands]
        ready = [d for d in possible if self._exists(d)]
        self._waiting = [d for d in self._waiting if d not in ready]
        self.awaited.clear()
        self.awaited.update(d.command for d in possible if d not in ready)
        self._add(ready)

    def _exists(self, description: D) -> bool:
        display = self._coordinator.display
        command = display.model.commands[description.command]
        # What cannot be read, or is not read until enabled, is taken from the table.
        return (
            description.command in display.answered
            or command.query is None
            or (command.remembered and display.model.exact)
            or not description.entity_registry_enabled_default
        )

    def _hide_what_the_model_lacks(self) -> None:
        """Keep such entities, with their history, in case the model is changed back."""
        coordinator, hider = self._coordinator, er.RegistryEntryHider.INTEGRATION
        registry = er.async_get(coordinator.hass)
        for description in self._waiting:
            unique_id = coordinator.unique_id(description.key)
            entity_id = registry.async_get_entity_id(self._platform, DOMAIN, unique_id)
            if entity_id and registry.entities[entity_id].hidden_by in (None, hider):
                lacks = description.command not in coordinator.display.model.commands
                registry.async_update_entity(
                    entity_id, hidden_by=hider if lacks else None
                )


@callback
def async_add_described[D: LgDescription](
    entry: LgConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
    platform: Platform,
    descriptions: Iterable[D],
    create: Callable[[LgCoordinator, D], LgValueEntity],
) -> None:
    """Add, now and later, the entities that each display turns out to have."""

    def follow(coordinator: LgCoordinator) -> None:
        def add(ready: list[D]) -> None:
            if ready and coordinator.subentry_id in entry.subentries:
                async_add_entities(
                    [create(coordinator, description) for description in ready],
                    config_subentry_id=coordinator.subentry_id,
                )

        creator = _Creator(coordinator, platform, descriptions, add)
        creator.update()
        entry.async_on_unload(
            coordinator.async_add_listener(creator.update, creator.awaited)
        )

    for coordinator in entry.runtime_data:
        follow(coordinator)
