"""The options that concern a whole port."""

from typing import Any

from homeassistant.config_entries import ConfigFlowResult, OptionsFlow
import voluptuous as vol

from ..const import CONF_COMMAND_GAP
from .forms import whole_number

_SCHEMA = vol.Schema(
    {vol.Required(CONF_COMMAND_GAP, default=0): whole_number(0, 2000, "ms")}
)


class PortOptionsFlow(OptionsFlow):
    """Sets the gap between commands."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show the form, or store it."""
        if user_input is not None:
            return self.async_create_entry(data=user_input)
        return self.async_show_form(
            step_id="init",
            data_schema=self.add_suggested_values_to_schema(
                _SCHEMA, self.config_entry.options
            ),
        )
