"""The harness itself, tried on Home Assistant's own components and a faulty one."""

import json

from playwright.async_api import expect
import psutil
import pytest

from .browser import open_page
from .harness import LiveHomeAssistant
from .websocket import CommandError

LAMP = "input_boolean.lamp"

FAULTY_INTEGRATION = """
import logging, warnings

async def async_setup(hass, config):
    logging.getLogger(__name__).warning("The port is gone")
    logging.getLogger(__name__).error("Something broke")
    warnings.warn("Old ways", DeprecationWarning)
    open(__file__).close()
    return True
"""

SLOW_FLOW = """
import asyncio
from homeassistant.config_entries import ConfigFlow

class Flow(ConfigFlow, domain="lg_rs232"):
    task = None

    async def async_step_user(self, user_input=None):
        return self.async_show_menu(step_id="user", menu_options=["scan"])

    async def async_step_scan(self, user_input=None):
        self.task = self.task or self.hass.async_create_task(asyncio.sleep(0.3))
        if self.task.done():
            return self.async_show_progress_done(next_step_id="confirm")
        return self.async_show_progress(
            step_id="scan", progress_action="scan", progress_task=self.task
        )

    async def async_step_confirm(self, user_input=None):
        return self.async_show_form(step_id="confirm")
"""


async def test_core_components():
    configuration = {"input_boolean": {"lamp": {}}}
    async with LiveHomeAssistant(integration=None, configuration=configuration) as ha:
        sockets = psutil.Process(ha.pid).net_connections("tcp")
        assert {s.laddr.ip for s in sockets if s.status == "LISTEN"} == {"127.0.0.1"}

        async with ha.events("state_changed") as events:
            await ha.call("input_boolean.turn_on", entity_id=LAMP)
            assert (await events.get())["data"]["entity_id"] == LAMP
        await ha.wait_for_state(LAMP, "on", editable=False)
        with pytest.raises(TimeoutError, match="is not off"):
            await ha.wait_for_state(LAMP, "off", timeout=0.1)
        with pytest.raises(CommandError, match="not found"):
            await ha.call("input_boolean.explode")
        assert await ha.state("light.missing") is None

        flow = await ha.start_flow("lg_tv_rs232")
        step = await flow.submit({"device": str(ha.config_dir / "none"), "set_id": 1})
        assert step["errors"] == {"base": "cannot_connect"}
        await flow.close()

        url, pid = ha.url, ha.pid
        await ha.restart()
        assert ha.url == url
        assert not psutil.pid_exists(pid)
        assert (await ha.states())[LAMP]["state"] == "on"

        async with open_page(ha) as page:
            await page.goto("/config/helpers")
            await expect(page.get_by_text(LAMP)).to_be_visible(timeout=30_000)

    assert not ha.config_dir.exists()


async def test_integration_from_another_folder(tmp_path):
    manifest = {"domain": "lg_rs232", "name": "Faulty", "version": "1.0.0"}
    (tmp_path / "manifest.json").write_text(json.dumps(manifest))
    (tmp_path / "__init__.py").write_text(FAULTY_INTEGRATION)
    (tmp_path / "config_flow.py").write_text(SLOW_FLOW)

    async with LiveHomeAssistant(
        integration=tmp_path, configuration={"lg_rs232": {}}
    ) as ha:
        flow = await ha.start_flow("lg_rs232")
        assert (await flow.choose("scan"))["step_id"] == "confirm"

        error, deprecation, blocking_call = ha.problems()
        assert "Something broke" in error
        assert "Old ways" in deprecation
        assert "blocking call to open" in blocking_call
