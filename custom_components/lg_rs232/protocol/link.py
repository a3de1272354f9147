"""Keeps a port open."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
import logging
from math import inf

from .errors import LinkError

_LOGGER = logging.getLogger(__name__)

type Streams = tuple[asyncio.StreamReader, asyncio.StreamWriter]
type Opener = Callable[[], Awaitable[Streams]]

_OPEN_TIMEOUT = 5.0
_CLOSE_TIMEOUT = 2.0
# Bridges and signage hang up as a matter of course. That is no loss if they are
# back within the grace period.
_GRACE = 1.5
_QUICK_RETRY = 0.25
_RETRY = 1.0
# A busy bridge accepts the connection, says so, and hangs up.
_PROOF = 0.5


class Link:
    """Opens a port, reads it, and opens it again whenever it is lost."""

    def __init__(
        self,
        opener: Opener,
        name: str,
        on_bytes: Callable[[bytes], None],
        on_change: Callable[[], None],
    ) -> None:
        """Take a name that is safe to log."""
        self.name = name
        self.error: LinkError | None = LinkError("link_down")
        """Why the port is out of use, if it is."""
        self.opened_at = -inf
        self.losses = 0
        self._opener = opener
        self._on_bytes = on_bytes
        self._on_change = on_change
        self._loop = asyncio.get_running_loop()
        self._writer: asyncio.StreamWriter | None = None
        self._failing_since: float | None = None
        self._tried = asyncio.Event()
        self._task: asyncio.Task[None] | None = None
        self._quiet = False

    @property
    def up(self) -> bool:
        """Whether the port is in use, or only briefly away."""
        return self.error is None

    @property
    def connected(self) -> bool:
        """Whether bytes can be written now."""
        return self._writer is not None

    async def start(self, *, quiet: bool = False) -> None:
        """Try the port once, then keep it open in the background."""
        self._quiet = quiet
        self._task = self._loop.create_task(self._run(), name=f"lg_rs232 {self.name}")
        await self._tried.wait()

    async def close(self) -> None:
        """Release the port."""
        self.error = LinkError("link_down")
        self._on_change()
        if task := self._task:
            self._task = None
            task.cancel()
            await asyncio.wait([task])

    def write(self, frame: bytes) -> None:
        """Send bytes, or start over if the port will not take them."""
        try:
            if self._writer:
                self._writer.write(frame)
        except Exception:  # noqa: BLE001 - each serial library has errors of its own
            self.hang_up()

    def hang_up(self) -> None:
        """Drop the connection with whatever is unsent. A new one follows."""
        writer, self._writer = self._writer, None
        if writer:
            with suppress(Exception):
                writer.transport.abort()
            self._on_change()

    def confirm(self) -> None:
        """Take the connection as working."""
        self._failing_since = None
        if self.error and self._task:
            self.error = None
            if self.losses and not self._quiet:
                _LOGGER.info("The link to %s is back", self.name)
            self._on_change()

    async def _run(self) -> None:
        while True:
            started = self._loop.time()
            error = await self._connect()
            now = self._loop.time()
            if self._failing_since is None and self._tried.is_set():
                self._failing_since = now
                continue
            if self._failing_since is None or now - self._failing_since >= _GRACE:
                self._report_loss(error)
            pause = _QUICK_RETRY if self.up else _RETRY
            await asyncio.sleep(started + pause - now)

    async def _connect(self) -> LinkError:
        """Serve one connection, and return what ended it."""
        try:
            async with asyncio.timeout(_OPEN_TIMEOUT):
                reader, writer = await self._opener()
        except LinkError as error:
            return error
        except OSError:
            return LinkError("cannot_connect")
        self._writer = writer
        self.opened_at = self._loop.time()
        if not self._tried.is_set():
            self.confirm()
            self._failing_since = self.opened_at
            self._tried.set()
        self._on_change()
        proof = self._loop.call_later(_PROOF, self.confirm)
        try:
            while chunk := await self._read(reader):
                self._on_bytes(chunk)
        finally:
            proof.cancel()
            self.hang_up()
            with suppress(Exception):
                async with asyncio.timeout(_CLOSE_TIMEOUT):
                    await writer.wait_closed()
        return LinkError("connection_closed")

    @staticmethod
    async def _read(reader: asyncio.StreamReader) -> bytes:
        try:
            return await reader.read(4096)
        except Exception:  # noqa: BLE001 - each serial library has errors of its own
            return b""

    def _report_loss(self, error: LinkError) -> None:
        is_news = self.up or not self._tried.is_set()
        self.error = error
        self._failing_since = -inf
        self._tried.set()
        if is_news:
            self.losses += 1
            if not self._quiet:
                cause = error.reason.replace("_", " ")
                _LOGGER.warning("No link to %s (%s); retrying", self.name, cause)
            self._on_change()
