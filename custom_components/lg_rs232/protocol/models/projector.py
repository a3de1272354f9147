"""Projectors that speak this protocol. Those on the signage commands are signage."""

from ..codecs import Toggle
from ..commands import Command
from .common import AUTO_ADJUST, BASICS, COLOR, COLOR_PRESETS, choice, inputs
from .model import Model

PROJECTOR = Model(
    key="projector",
    name="Projector",
    evidence="Weak: the manual of one model, the BX220.",
    commands={
        **BASICS,
        **COLOR,
        **AUTO_ADJUST,
        # The video form of RGB and DVI is acknowledged with the PC form.
        "input": inputs(
            "xb",
            {
                "DVI": (0x80, 0x70),
                "RGB PC": (0x60, 0x50),
                "Component": 0x40,
                "S-Video": 0x30,
                "AV": 0x20,
            },
        ),
        "aspect_ratio": choice(
            "kc",
            {"4_3": 0x01, "16_9": 0x02},
            rare={"zoom": 0x04, "set_by_program": 0x06, "just_scan": 0x09},
        ),
        "color_temperature": choice("ku", COLOR_PRESETS),
        "low_power": Command("jq", Toggle()),
    },
)
