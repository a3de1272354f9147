"""Driving a running Home Assistant through its public APIs."""

import asyncio
from contextlib import AbstractAsyncContextManager, suppress
from dataclasses import dataclass
from http import HTTPStatus
import time
from typing import Any

import aiohttp

from .websocket import Json, Websocket

USERNAME = "demo"
PASSWORD = "lg-rs232"
POLL_INTERVAL = 0.05
TOKEN_MARGIN = 60


class RequestError(Exception):
    """Home Assistant answered an HTTP request with an error."""

    def __init__(self, status: int, text: str) -> None:
        super().__init__(f"HTTP {status}: {text}")
        self.status = status


class Client:
    """The owner's session with one instance."""

    url: str
    tokens: Json
    websocket: Websocket
    _session: aiohttp.ClientSession

    async def connect(self, url: str) -> None:
        """Log in, creating the owner first if the instance has none."""
        self.url = url
        self.tokens = {}
        self._session = aiohttp.ClientSession(url)
        try:
            code = await self._create_owner() or await self._log_in()
            await self._fetch_tokens(grant_type="authorization_code", code=code)
            self.websocket = await Websocket.connect(
                self._session, self.tokens["access_token"]
            )
        except BaseException:
            await self._session.close()
            raise

    async def disconnect(self) -> None:
        """Close the connections."""
        await self.websocket.close()
        await self._session.close()

    async def request(self, method: str, path: str, body: Json | None = None) -> Any:
        """Call the REST API and return the decoded answer."""
        if time.time() > self.tokens["expires"] / 1000 - TOKEN_MARGIN:
            await self._fetch_tokens(
                grant_type="refresh_token", refresh_token=self.tokens["refresh_token"]
            )
        headers = {"Authorization": f"Bearer {self.tokens['access_token']}"}
        return await self._http(method, path, json=body, headers=headers)

    async def command(self, command: str, /, **fields: Any) -> Any:
        """Send a websocket command and return its result."""
        return await self.websocket.command(command, **fields)

    def events(
        self, event_type: str
    ) -> AbstractAsyncContextManager[asyncio.Queue[Json]]:
        """Collect the events of one type in a queue while the context lasts."""
        return self.websocket.subscribe("subscribe_events", event_type=event_type)

    async def call(
        self, action: str, /, *, return_response: bool = False, **data: Any
    ) -> Any:
        """Run an action such as "media_player.turn_on" to its end."""
        domain, service = action.split(".")
        result = await self.command(
            "call_service",
            domain=domain,
            service=service,
            service_data=data,
            return_response=return_response,
        )
        return result.get("response")

    async def states(self) -> dict[str, Json]:
        """Return every state by entity ID."""
        return {state["entity_id"]: state for state in await self.command("get_states")}

    async def state(self, entity_id: str) -> Json | None:
        """Return an entity's state, or None if there is no such entity."""
        try:
            return await self.request("GET", f"/api/states/{entity_id}")
        except RequestError as err:
            if err.status != HTTPStatus.NOT_FOUND:
                raise
        return None

    async def wait_for_state(
        self,
        entity_id: str,
        state: str | None = None,
        *,
        timeout: float = 10,
        **attributes: Any,
    ) -> Json:
        """Wait until the entity exists, with this state and these attributes."""

        def matches(found: Json) -> bool:
            return state in (None, found["state"]) and all(
                found["attributes"].get(name) == value
                for name, value in attributes.items()
            )

        async with self.events("state_changed") as events:
            current = await self.state(entity_id)
            with suppress(TimeoutError):
                async with asyncio.timeout(timeout):
                    while current is None or not matches(current):
                        change = (await events.get())["data"]
                        if change["entity_id"] == entity_id:
                            current = change["new_state"]
                    return current
        raise TimeoutError(
            f"{entity_id} is not {state} {attributes} after {timeout} s, but {current}"
        )

    async def entries(self, domain: str) -> list[Json]:
        """Return an integration's config entries."""
        return await self.command("config_entries/get", domain=domain)

    async def entities(self, domain: str) -> list[Json]:
        """Return an integration's entries in the entity registry."""
        registry = await self.command("config/entity_registry/list")
        return [entity for entity in registry if entity["platform"] == domain]

    async def start_flow(self, domain: str) -> Flow:
        """Start a config flow."""
        path = "/api/config/config_entries/flow"
        step = await self.request("POST", path, {"handler": domain})
        flow = Flow(self, f"{path}/{step['flow_id']}", step)
        await flow.wait()
        return flow

    async def _create_owner(self) -> str | None:
        owner = {"name": "Demo", "language": "en", **self._credentials}
        try:
            answer = await self._http("POST", "/api/onboarding/users", json=owner)
        except RequestError as err:
            # An instance that has its owner refuses this path, or no longer serves it.
            if err.status not in (HTTPStatus.FORBIDDEN, HTTPStatus.NOT_FOUND):
                raise
            return None
        return answer["auth_code"]

    async def _log_in(self) -> str:
        start = {
            "client_id": self._client_id,
            "redirect_uri": self._client_id,
            "handler": ["homeassistant", None],
        }
        step = await self._http("POST", "/auth/login_flow", json=start)
        path = f"/auth/login_flow/{step['flow_id']}"
        step = await self._http("POST", path, json=self._credentials)
        if "result" not in step:
            raise PermissionError(f"Cannot log in as {USERNAME}: {step.get('errors')}")
        return step["result"]

    async def _fetch_tokens(self, **grant: str) -> None:
        form = {"client_id": self._client_id, **grant}
        self.tokens |= await self._http("POST", "/auth/token", data=form)
        # With these three, the tokens are what the frontend keeps in local storage.
        self.tokens |= {
            "hassUrl": self.url,
            "clientId": self._client_id,
            "expires": (time.time() + self.tokens["expires_in"]) * 1000,
        }

    async def _http(self, method: str, path: str, **options: Any) -> Any:
        async with self._session.request(method, path, **options) as response:
            if not response.ok:
                raise RequestError(response.status, await response.text())
            return await response.json()

    @property
    def _client_id(self) -> str:
        return f"{self.url}/"

    @property
    def _credentials(self) -> Json:
        return {
            "client_id": self._client_id,
            "username": USERNAME,
            "password": PASSWORD,
        }


@dataclass
class Flow:
    """An open dialog; `step` is what it shows now."""

    client: Client
    path: str
    step: Json

    async def submit(self, data: Json | None = None, *, wait: bool = True) -> Json:
        """Submit the form and return the next step, by default after any progress."""
        self.step = await self.client.request("POST", self.path, data or {})
        return await self.wait() if wait else self.step

    async def choose(self, option: str, *, wait: bool = True) -> Json:
        """Pick an option of the menu and return the next step."""
        return await self.submit({"next_step_id": option}, wait=wait)

    async def wait(self, timeout: float = 120) -> Json:
        """Sit through progress steps and return the first other one."""
        async with asyncio.timeout(timeout):
            while self.step["type"] in ("progress", "progress_done"):
                await asyncio.sleep(POLL_INTERVAL)
                self.step = await self.client.request("GET", self.path)
        return self.step

    async def close(self) -> None:
        """Close the dialog before its end."""
        await self.client.request("DELETE", self.path)
