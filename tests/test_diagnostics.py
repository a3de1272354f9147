"""Diagnostics, as they are downloaded."""

import json

from homeassistant.helpers import device_registry as dr, entity_registry as er
import pytest
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
    get_diagnostics_for_device,
)

from tests.rig import fails_with
from tests.simulator import Display


@pytest.mark.parametrize(
    "device", ["esphome://esp/?key=s3cret", "/dev/serial/by-id/usb-FTDI_s3cret-if00"]
)
async def test_everything_about_the_model_and_no_secrets(
    hass, hass_client, rig, caplog, device
):
    await rig.start(
        Display("M3203C", 1, refused_commands={"ki"}, silent_commands={"kj", "sn"}),
        Display("signage", 2),
        device=device,
        mac="a8:23:fe:01:02:03",
        settle=0,
    )
    await rig.enable("switch.d1_on_timer_monday", "time.d1_on_time_monday")
    raw = {"action": "lg_rs232.send_command", "entity_id": "media_player.d1"}
    await rig.call(**raw, command="fy", data="ff")
    with fails_with("no_reply"):
        await rig.call(**raw, command="sn", data="a7 12 34", allow_unsafe=True)

    port = await get_diagnostics_for_config_entry(hass, hass_client, rig.entry)
    device_id = er.async_get(hass).async_get("media_player.d1").device_id
    one = await get_diagnostics_for_device(
        hass, hass_client, rig.entry, dr.async_get(hass).async_get(device_id)
    )

    display = one["display"]
    assert [d["model"] for d in port["displays"]] == ["m3203c", "signage"]
    assert display["values"]["contrast"] == 70
    assert (display["failing"]["color"], display["failing"]["tint"]) == (
        "refused",
        "no_reply",
    )
    assert display["last_replies"]["kc"] == "c 01 OK02x"
    assert set(display["reply_delays_ms"]) == {20}
    assert display["counts"].keys() == {"ok", "refused", "unanswered"}
    assert len(port["exchanges"]) == len(one["exchanges"]) == 100
    assert ("kf 01 ff", "f 01 OK14x", 40) in {
        (e["request"], e["reply"], e["ms"]) for e in one["exchanges"]
    }
    ours = "".join(
        r.getMessage() for r in caplog.records if "lg_rs232.protocol" in r.name
    )
    for secret in ("903KCXB", "807KCJZ", "a8:23", "12 34"):
        assert secret not in json.dumps([port, one]) + ours
    assert "s3cret" not in json.dumps([port, one])
