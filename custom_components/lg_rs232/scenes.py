"""Puts the calls of a scene in order, since Home Assistant makes them side by side."""

import asyncio
from collections import deque
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from enum import IntEnum, auto
from typing import Any

from homeassistant.const import ATTR_DOMAIN, EVENT_CALL_SERVICE, Platform
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN

_SCENE_CONTEXTS: HassKey[deque[str]] = HassKey(f"{DOMAIN}_scene_contexts")
_SCENES_REMEMBERED = 100
# Long enough for a scene's other calls to arrive.
_GATHERING = 0.1


class Stage(IntEnum):
    """A call's place in a scene. Sets keep their settings by input and by mode."""

    PLAYER = auto()
    MODE = auto()
    SETTING = auto()
    POWER_OFF = auto()


@callback
def async_track_scenes(hass: HomeAssistant) -> None:
    """Note the context of each scene, by which its calls can be known."""
    contexts = hass.data[_SCENE_CONTEXTS] = deque(maxlen=_SCENES_REMEMBERED)

    @callback
    def is_scene(call: Mapping[str, Any]) -> bool:
        return bool(call[ATTR_DOMAIN] == Platform.SCENE)

    @callback
    def note(event: Event) -> None:
        contexts.append(event.context.id)

    hass.bus.async_listen(EVENT_CALL_SERVICE, note, event_filter=is_scene)


class SceneOrder:
    """Holds a scene's calls to one display until those of earlier stages are done."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with no call under way."""
        self._scene_contexts = hass.data[_SCENE_CONTEXTS]
        self._running: dict[asyncio.Event, tuple[str, Stage]] = {}

    @asynccontextmanager
    async def turn(self, context: Context | None, stage: Stage) -> AsyncIterator[None]:
        """Wait for a call's turn. One that is not part of a scene goes at once."""
        if not context or context.id not in self._scene_contexts:
            yield
            return
        done = asyncio.Event()
        self._running[done] = (context.id, stage)
        try:
            while stage > Stage.PLAYER:
                await asyncio.sleep(_GATHERING)
                if not (earlier := self._earlier(context.id, stage)):
                    break
                await earlier.wait()
            yield
        finally:
            del self._running[done]
            done.set()

    def _earlier(self, scene: str, stage: Stage) -> asyncio.Event | None:
        for done, (other_scene, other_stage) in self._running.items():
            if other_scene == scene and other_stage < stage:
                return done
        return None
