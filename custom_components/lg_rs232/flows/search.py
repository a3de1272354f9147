"""Looks for displays on every port that is safe to probe."""

import asyncio
from collections.abc import Callable
from contextlib import aclosing, suppress
from pathlib import Path
import re

from homeassistant.components import usb
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant
from homeassistant.loader import async_get_usb

from ..protocol.discovery import ScanResult, scan
from ..protocol.errors import LinkError
from .ports import async_open_port

# For the sticks that no integration's matcher covers.
_RADIO = re.compile(
    r"zigbee|z-?wave|thread|conbee|raspbee|skyconnect|zbt-|zwa-|sonoff|slzb|cc2[56]\d\d"
    r"|enocean|rfxtrx|rflink|bluetooth|modem",
    re.IGNORECASE,
)


async def async_search(
    hass: HomeAssistant, progress: Callable[[float], None]
) -> dict[str, ScanResult]:
    """Scan the free ports side by side, and return the result of each."""
    devices = await _async_free_ports(hass)
    fractions = dict.fromkeys(devices, 0.0)

    async def probe(device: str) -> ScanResult:
        def report(fraction: float) -> None:
            fractions[device] = fraction
            progress(sum(fractions.values()) / len(fractions))

        try:
            async with aclosing(
                await async_open_port(hass, {CONF_DEVICE: device})
            ) as bus:
                return await scan(bus, progress=report)
        except LinkError:
            report(1)
            return ScanResult()

    return dict(zip(devices, await asyncio.gather(*map(probe, devices)), strict=True))


async def _async_free_ports(hass: HomeAssistant) -> list[str]:
    """Return the ports that are safe to probe: unclaimed, and no known device."""
    try:
        ports = await usb.async_scan_serial_ports(hass)
    except OSError:
        return []
    claimed = await usb.async_get_serial_port_consumers(hass, ports)
    matchers = await async_get_usb(hass)
    consoles = await hass.async_add_executor_job(_consoles)

    def is_known(port: usb.SerialDevice) -> bool:
        if (port.resolved_device or port.device) in consoles:
            return True
        if _RADIO.search(f"{port.device} {port.manufacturer} {port.description}"):
            return True
        return isinstance(port, usb.USBDevice) and any(
            usb.usb_device_matches_matcher(port, matcher) for matcher in matchers
        )

    return [p.device for p in ports if not claimed.get(p.device) and not is_known(p)]


def _consoles() -> list[str]:
    """Return the system's own consoles, where a probe would be a login attempt."""
    with suppress(OSError):
        lines = Path("/proc/consoles").read_text(encoding="ascii").splitlines()
        return [f"/dev/{line.split()[0]}" for line in lines]
    return []
