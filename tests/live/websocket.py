"""A client for Home Assistant's websocket API."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from itertools import count
from typing import Any, Self

import aiohttp

type Json = dict[str, Any]


class CommandError(Exception):
    """Home Assistant answered a command with an error."""


class Websocket:
    """One connection, on which any number of commands may be outstanding."""

    def __init__(self, socket: aiohttp.ClientWebSocketResponse) -> None:
        self._socket = socket
        self._ids = count(1)
        self._results: dict[int, asyncio.Future[Json]] = {}
        self._events: dict[int, asyncio.Queue[Json]] = {}
        self._reader = asyncio.create_task(self._read())

    @classmethod
    async def connect(cls, session: aiohttp.ClientSession, token: str) -> Self:
        """Open a connection and authenticate it."""
        socket = await session.ws_connect("/api/websocket", max_msg_size=0)
        await socket.receive_json()
        await socket.send_json({"type": "auth", "access_token": token})
        if (answer := await socket.receive_json())["type"] != "auth_ok":
            raise ConnectionError(f"The websocket refused the token: {answer}")
        return cls(socket)

    async def close(self) -> None:
        """Close the connection."""
        await self._socket.close()
        await self._reader

    async def command(self, command: str, /, **fields: Any) -> Any:
        """Send a command and return its result."""
        return await self._send(next(self._ids), command, fields)

    @asynccontextmanager
    async def subscribe(
        self, command: str, /, **fields: Any
    ) -> AsyncIterator[asyncio.Queue[Json]]:
        """Send a command that subscribes, and yield the queue that its events reach."""
        message_id = next(self._ids)
        events = self._events[message_id] = asyncio.Queue()
        await self._send(message_id, command, fields)
        try:
            yield events
        finally:
            del self._events[message_id]
            if not self._socket.closed:
                await self.command("unsubscribe_events", subscription=message_id)

    async def _send(self, message_id: int, command: str, fields: Json) -> Any:
        result = self._results[message_id] = asyncio.get_running_loop().create_future()
        try:
            await self._socket.send_json({**fields, "id": message_id, "type": command})
            answer = await result
        finally:
            del self._results[message_id]
        if not answer["success"]:
            raise CommandError(answer["error"]["message"])
        return answer["result"]

    async def _read(self) -> None:
        try:
            async for frame in self._socket:
                if frame.type is aiohttp.WSMsgType.TEXT:
                    self._dispatch(frame.json())
        finally:
            for result in self._results.values():
                if not result.done():
                    result.set_exception(ConnectionError("The websocket closed"))

    def _dispatch(self, message: Json) -> None:
        if message["type"] == "event":
            if (events := self._events.get(message["id"])) is not None:
                events.put_nowait(message["event"])
        elif (result := self._results.get(message["id"])) and not result.done():
            result.set_result(message)
