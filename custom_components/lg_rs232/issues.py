"""Raises and clears the repairs of a port and its displays."""

from functools import partial

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .coordinator import LgConfigEntry, LgCoordinator
from .protocol.display import EVERYTHING

PORT_MISSING = "port_missing"


@callback
def async_track_issues(hass: HomeAssistant, entry: LgConfigEntry) -> None:
    """Keep the repairs current until the entry unloads."""
    port, raised = entry.runtime_data, set[str]()

    def update(kind: str, subject: str, *, present: bool, **details: str) -> None:
        issue_id = f"{kind}_{subject}"
        if present and issue_id not in raised:
            raised.add(issue_id)
            ir.async_create_issue(
                hass,
                DOMAIN,
                issue_id,
                data={"entry_id": entry.entry_id},
                is_fixable=kind == PORT_MISSING,
                severity=ir.IssueSeverity.ERROR,
                translation_key=kind,
                translation_placeholders={"port": port.bus.link.name, **details},
            )
        elif not present and issue_id in raised:
            raised.remove(issue_id)
            ir.async_delete_issue(hass, DOMAIN, issue_id)

    def check_port() -> None:
        error = port.bus.link.error
        missing = error is not None and error.reason == "port_not_found"
        update(PORT_MISSING, entry.entry_id, present=missing)

    def check_display(coordinator: LgCoordinator, key: str) -> None:
        if key != EVERYTHING:
            return
        power = coordinator.display.power
        for kind, present in (
            ("shared_set_id", power.shares_set_id),
            ("power_on_ignored", power.ignores_power_on),
        ):
            update(
                kind,
                coordinator.subentry_id,
                present=present,
                name=coordinator.name,
                set_id=str(coordinator.options.set_id),
            )

    @callback
    def clear() -> None:
        for issue_id in raised:
            ir.async_delete_issue(hass, DOMAIN, issue_id)

    port.bus.link_listeners.append(check_port)
    check_port()
    for coordinator in port:
        coordinator.display.listeners.append(partial(check_display, coordinator))
        check_display(coordinator, EVERYTHING)
    entry.async_on_unload(clear)
