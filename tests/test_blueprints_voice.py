"""The blueprint that teaches Assist to switch sources."""

import asyncio

from homeassistant.components import conversation
from homeassistant.core import Context
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.setup import async_setup_component
import pytest

from tests.simulator import Display
from tests.test_blueprints import use  # noqa: F401


class Home:
    def __init__(self, rig, use_blueprint):
        self.rig = rig
        self.hass = rig.hass
        self.use_blueprint = use_blueprint

    async def furnish(self, *places, **inputs):
        """Give each display a name and an area, and create the automation."""
        self.devices = []
        for set_id, (name, area) in enumerate(places, 1):
            player = er.async_get(self.hass).async_get(f"media_player.d{set_id}")
            self.devices.append(player.device_id)
            dr.async_get(self.hass).async_update_device(
                player.device_id,
                name_by_user=name,
                area_id=ar.async_get(self.hass).async_get_or_create(area).id,
            )
        await self.use_blueprint("switch_source_by_voice", **inputs)

    async def say(self, text, device_id=None):
        """Return the answer, and the frames that the sentence caused."""
        start = len(self.rig.chain.received)
        result = await conversation.async_converse(
            self.hass, text, None, Context(), device_id=device_id
        )
        await asyncio.sleep(12)
        speech = result.response.speech["plain"]["speech"]
        return " ".join(speech.split()), self.rig.writes(start)


@pytest.fixture
async def home(hass, rig, use):  # noqa: F811
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "conversation", {})
    return Home(rig, use)


async def test_switches_the_only_display(rig, home):
    names = {"HDMI 1": "Apple TV", "HDMI 3": "360"}
    await rig.start(Display("tv_webos", 1), source_names=names)
    await home.furnish(("Big LG", "Lounge"))
    for sentence, source, code in (
        ("switch the TV to HDMI 2", "HDMI 2", b"91"),
        ("Switch the TV to the Apple TV.", "Apple TV", b"90"),
        ("switch TV over to hdmi two", "HDMI 2", b"91"),
        ("switch the TV to HDMI 1", "Apple TV", b"90"),
        ("switch my television to 360", "360", b"92"),
        ("switch the big LG to HDMI 4", "HDMI 4", b"93"),
        ("switch the TV to hdmi2", "HDMI 2", b"91"),
        ("change the input to RGB", "RGB PC", b"60"),
        ("set the source on the big LG to AV", "AV", b"20"),
        ("set the TV input to component 2", "Component 2", b"41"),
        ("switch the TV to TV", "TV", b"00"),
    ):
        answer = (f"Switched Big LG to {source}.", [b"xb 01 %s\r" % code])
        assert await home.say(sentence) == answer, sentence


async def test_turns_the_display_on_first(rig, home):
    await rig.start(Display("20LS7DC", 1, on=False))
    await home.furnish(("TV", "Lounge"))
    assert await home.say("switch the TV to AV") == (
        "Switched TV to AV.",
        [b"ka 01 01\r", b"kb 01 02\r"],
    )


async def test_picks_a_display_by_name_area_or_speaker(rig, home):
    await rig.start(*(Display("signage", set_id) for set_id in (1, 2, 3, 4)))
    await home.furnish(
        ("Lounge TV", "Lounge"),
        ("Old LG", "Guest room"),
        ("Menu 1", "Cafe"),
        ("Menu 2", "Cafe"),
    )
    for sentence, speaker, frame in (
        ("switch the lounge TV to DVI", home.devices[1], b"xb 01 80\r"),
        ("switch the guest room TV to DVI", None, b"xb 02 80\r"),
        ("switch the TV in the guest room to OPS", None, b"xb 02 98\r"),
        ("switch the TV to HDMI 2", home.devices[1], b"xb 02 91\r"),
        ("switch menu one to HDMI 2", None, b"xb 03 91\r"),
        ("set the menu 2 input to display port", None, b"xb 04 c0\r"),
    ):
        assert (await home.say(sentence, speaker))[1] == [frame], sentence
    assert await home.say("switch the cafe screen to DVI") == (
        "Say that again with the display's name: Menu 1, Menu 2.",
        [],
    )
    assert await home.say("switch the garage TV to DVI") == (
        "I don't know that display. I know Lounge TV, Menu 1, Menu 2, Old LG.",
        [],
    )


async def test_can_be_limited_to_some_displays(rig, home):
    await rig.start(Display("signage", 1), Display("signage", 2))
    await home.furnish(("A", "Hall"), ("B", "Hall"), displays=["media_player.d2"])
    assert (await home.say("switch the TV to DVI"))[1] == [b"xb 02 80\r"]


async def test_says_what_went_wrong(rig, home):
    display = await rig.start(Display("M4210N", 1, refused_inputs={0x09}))
    await home.furnish(("TV", "Lounge"))
    choices = "You can choose RGB 1, RGB 2, DVI."
    for source, answer, frames in (
        ("Xbox", f"TV has no source called Xbox. {choices}", []),
        ("10", f"TV has no source called 10. {choices}", []),
        ("HDMI 2", f"TV is on RGB 2. {choices}", []),
        ("DVI", "TV did not switch to DVI.", [b"kb 01 09\r"]),
    ):
        assert await home.say(f"switch the TV to {source}") == (answer, frames)
    display.mains = False
    await asyncio.sleep(30)
    assert await home.say("switch the TV to DVI") == ("TV is not available.", [])


async def test_leaves_assist_its_own_sentences(hass, rig, home):
    await rig.start(Display("signage", 1))
    await home.furnish(("TV", "Lounge"))
    for sentence, frame in (
        ("switch the TV off", b"ka 01 00\r"),
        ("switch the TV on", b"ka 01 01\r"),
        ("switch off the TV in the lounge", b"ka 01 00\r"),
        ("switch on the TV", b"ka 01 01\r"),
        ("change the TV volume to 30", b"kf 01 1e\r"),
        ("turn the TV up to 40", b"kf 01 28\r"),
    ):
        assert (await home.say(sentence))[1] == [frame], sentence
    for sentence in ("switch the lamp to off", "change the TV light to red"):
        await home.say(sentence)
    [automation] = hass.states.async_all("automation")
    assert automation.attributes["last_triggered"] is None

    assert await home.say("switch the TV to off") == ("TV is off.", [b"ka 01 00\r"])
    assert await home.say("switch the TV to on") == ("TV is on.", [b"ka 01 01\r"])
