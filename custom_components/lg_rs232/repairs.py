"""The repair that moves an entry to the port's new path."""

from typing import Any

from homeassistant.components.repairs import RepairsFlow, RepairsFlowResult
from homeassistant.core import HomeAssistant

from .flows.forms import DEVICE_SCHEMA
from .flows.ports import async_move_entry
from .protocol.errors import LgError


class PortMissingFlow(RepairsFlow):
    """Asks where the adapter is now."""

    def __init__(self, entry_id: str) -> None:
        """Keep the entry to move."""
        self._entry_id = entry_id

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Start with the form."""
        return await self.async_step_port()

    async def async_step_port(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Move the entry to the chosen port."""
        entry = self.hass.config_entries.async_get_known_entry(self._entry_id)
        errors, details = {}, {}
        if user_input is not None:
            try:
                await async_move_entry(self.hass, entry, {**entry.data, **user_input})
            except LgError as error:
                errors, details = {"base": error.reason}, error.details
            else:
                return self.async_create_entry(data={})
        return self.async_show_form(
            step_id="port",
            data_schema=self.add_suggested_values_to_schema(DEVICE_SCHEMA, user_input),
            errors=errors,
            description_placeholders={"port": entry.title, **details},
        )


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, Any]
) -> RepairsFlow:
    """Return the flow of the one repair that has one."""
    return PortMissingFlow(data["entry_id"])
