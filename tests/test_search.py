"""Searching all free ports."""

from pathlib import Path
from unittest.mock import patch

from homeassistant.components.usb import SerialDevice, USBDevice
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from tests.flow import Flow, displays_of
from tests.simulator import Display


def adapter(number, description="FT232R USB UART", vid="0403", pid="6001"):
    return USBDevice(
        device=f"/dev/ttyUSB{number}",
        vid=vid,
        pid=pid,
        serial_number=None,
        manufacturer=None,
        description=description,
    )


@pytest.fixture
def listed():
    with patch("homeassistant.components.usb.async_scan_serial_ports") as scan:
        yield scan


async def search(hass):
    flow = await Flow.user(hass)
    await flow.choose("search")
    return flow


async def test_only_ports_that_are_safe_to_probe_are_opened(hass, rig, listed):
    console = SerialDevice(
        device="/dev/ttyAMA7", serial_number=None, manufacturer=None, description=None
    )
    listed.return_value = [
        adapter(0),
        adapter(1),
        adapter(2, "Sonoff Zigbee 3.0 USB Dongle Plus"),
        adapter(3, None, vid="0658", pid="0200"),
        adapter(4),
        adapter(5),
        console,
    ]
    other = MockConfigEntry(domain="lg_tv_rs232", data={"device": "/dev/ttyUSB1"})
    other.add_to_hass(hass)
    rig.wire(device="/dev/ttyUSB0")
    rig.wire(Display("M3203C", 99), device="/dev/ttyUSB4")
    read_text = Path.read_text

    def fake_consoles(path, **options):
        is_list = path == Path("/proc/consoles")
        return "ttyAMA7 -W- (EC) 204:71\n" if is_list else read_text(path, **options)

    with patch.object(Path, "read_text", fake_consoles):
        flow = await search(hass)
    assert [opened["url"][-1] for opened in rig.opened_with] == ["0", "4", "5"]
    assert not any(port.is_open for port in rig.ports.values())
    entry = (await flow.submit())["result"]
    assert (entry.data["device"], displays_of(entry)) == (
        "/dev/ttyUSB4",
        {99: "m3203c"},
    )


async def test_displays_on_several_ports(hass, rig, listed):
    listed.return_value = [adapter(0), adapter(1)]
    rig.wire(Display("20LS7DC"), device="/dev/ttyUSB0")
    rig.wire(Display("M4210N", 2), Display("M4210N", 3), device="/dev/ttyUSB1")
    flow = await search(hass)
    assert flow.labels("device") == ["/dev/ttyUSB0 (1)", "/dev/ttyUSB1 (2)"]
    await flow.submit(device="/dev/ttyUSB1")
    assert displays_of((await flow.submit())["result"]) == {2: "m4210n", 3: "m4210n"}


async def test_finding_nothing_offers_another_search(hass, rig, listed):
    listed.side_effect = OSError
    flow = await search(hass)
    assert flow.step["step_id"] == "search_empty"
    listed.side_effect, listed.return_value = None, [adapter(0)]
    rig.wire(Display("20LS7DC"))
    # Not every system lists its consoles.
    with patch.object(Path, "read_text", side_effect=FileNotFoundError):
        assert (await flow.choose("search"))["step_id"] == "confirm"
