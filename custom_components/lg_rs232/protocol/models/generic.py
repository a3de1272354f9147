"""A display of no known family: only what the families share."""

from .common import BASICS, VOLUME, choice, inputs
from .keys import GENERIC_KEYS
from .model import Model

GENERIC = Model(
    key="generic",
    name="Display",
    evidence="Only the commands and values on which the other tables agree.",
    commands={
        **BASICS,
        **VOLUME,
        "input": inputs(
            "xb",
            {
                "HDMI 1": (0x90, 0xA0),
                "HDMI 2": (0x91, 0xA1),
                "RGB PC": 0x60,
                "Component": 0x40,
                "AV": 0x20,
            },
        ),
        "other_input": inputs(
            "kb", {"HDMI 1": 0x08, "RGB PC": 0x07, "Component": 0x04, "AV": 0x02}
        ),
        "aspect_ratio": choice("kc", {"4_3": 0x01, "16_9": 0x02}),
    },
    keys=GENERIC_KEYS,
)
