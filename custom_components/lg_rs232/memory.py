"""What was learned about a port's displays, kept across restarts."""

from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers.storage import Store

from .const import AUTO, DOMAIN
from .options import DisplayOptions
from .protocol.bus import Bus
from .protocol.display import Display
from .protocol.models import MODELS

_VERSION = 1
_SAVE_DELAY = 5

type _Stored = dict[str, dict[str, Any]]


class Memory:
    """One file for a port, with one record for each display's subentry."""

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        """Name the file after the entry."""
        self._store: Store[_Stored] = Store(hass, _VERSION, f"{DOMAIN}.{entry_id}")
        self._loaded: _Stored = {}
        self._saved: _Stored = {}

    async def async_load(self) -> None:
        """Read the file."""
        self._loaded = await self._store.async_load() or {}

    async def async_save(self) -> None:
        """Write the file now."""
        await self._store.async_save(self._saved)

    async def async_remove(self) -> None:
        """Delete the file."""
        await self._store.async_remove()

    def create_display(
        self, subentry_id: str, bus: Bus, options: DisplayOptions
    ) -> Display:
        """Return a display as it was last known, and keep its record current."""
        record = self._loaded.get(subentry_id, {})
        same_display = record.get("set_id") == options.set_id
        model_key = options.model
        if model_key == AUTO and same_display and record["detected"]:
            model_key = record["model"]
        display = Display(bus, options.set_id, MODELS.get(model_key))
        # Entities outlive a change of Set ID or model. Values do not.
        display.answered = display.model.commands.keys() & record.get("answered", ())
        if same_display and record["model"] == display.model.key:
            display.power.standby.answers = record["answers_in_standby"]
            display.power.standby.dozes = record["dozes"]
            for key in display.model.commands.keys() & record["values"]:
                display.keep(key, record["values"][key])

        def note_change(_key: str) -> None:
            latest = {
                "set_id": display.set_id,
                "model": display.model.key,
                "detected": display.identified and options.model == AUTO,
                "answers_in_standby": display.power.standby.answers,
                "dozes": display.power.standby.dozes,
                "answered": sorted(display.answered),
                "values": display.lasting_values(),
            }
            if self._saved.get(subentry_id) != latest:
                self._saved = {**self._saved, subentry_id: latest}
                self._store.async_delay_save(lambda: self._saved, _SAVE_DELAY)

        note_change("")
        display.listeners.append(note_change)
        return display
