"""A real Home Assistant process on loopback."""

import asyncio
from contextlib import AsyncExitStack, suppress
import os
from pathlib import Path
import shutil
import socket
import sys
from tempfile import TemporaryDirectory
from typing import Self

from .client import POLL_INTERVAL, Client
from .config_dir import (
    DOMAIN,
    HOST,
    INTEGRATION,
    ROOT,
    install_integration,
    write_configuration,
)
from .log import find_problems

START_TIMEOUT = 180
STOP_TIMEOUT = 30

# -P keeps the working folder off the import path, so only the installed copy can load.
PYTHON = (sys.executable, "-P", "-W", "default::DeprecationWarning")
# Ends Home Assistant even when its parent is killed and cannot.
DIE_WITH_PARENT = ("setpriv", "--pdeathsig", "TERM") if shutil.which("setpriv") else ()


class StartError(Exception):
    """Home Assistant did not come up."""


def free_port(preferred: int = 0) -> int:
    """Return the preferred TCP port if it is free, else any free one."""
    try:
        with socket.create_server((HOST, preferred)) as probe:
            return probe.getsockname()[1]
    except OSError:
        if not preferred:
            raise
    return free_port()


class LiveHomeAssistant(Client):
    """An instance that runs, onboarded and logged in to, while the context lasts."""

    def __init__(
        self,
        config_dir: Path | None = None,
        *,
        integration: Path | None = INTEGRATION,
        port: int = 0,
    ) -> None:
        """Use a temporary folder and any free port unless given others."""
        self._temporary = None
        if config_dir is None:
            self._temporary = TemporaryDirectory(prefix="home-assistant-")
            config_dir = Path(self._temporary.name)
        self.config_dir = config_dir.resolve()
        self.log_path = self.config_dir / "output.log"
        self._integration = integration
        self._port = port
        self._running = AsyncExitStack()

    async def __aenter__(self) -> Self:
        self.log_path.unlink(missing_ok=True)
        await self.start()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.stop()
        if self._temporary:
            self._temporary.cleanup()

    @property
    def pid(self) -> int:
        """The ID of the Home Assistant process."""
        return self._process.pid

    @property
    def log(self) -> str:
        """All that the instance has written, across restarts."""
        return self.log_path.read_text(errors="replace")

    def problems(self, domain: str = DOMAIN) -> list[str]:
        """Return the logged errors, deprecations and blocking calls of a domain."""
        # Any traceback would name the domain if one of these folders were called so.
        log = self.log.replace(str(self.config_dir), "").replace(str(ROOT), "")
        return find_problems(log, domain)

    async def start(self) -> None:
        """Boot, log in, and return once every integration has been set up."""
        self._port = free_port(self._port)
        write_configuration(self.config_dir, self._port)
        if self._integration:
            install_integration(self.config_dir, self._integration)
        async with AsyncExitStack() as stack:
            await self._spawn()
            stack.push_async_callback(self._terminate)
            try:
                async with asyncio.timeout(START_TIMEOUT):
                    await self._wait_until_listening()
                    await self.connect(f"http://{HOST}:{self._port}")
                    stack.push_async_callback(self.disconnect)
                    await self._wait_until_running()
            except Exception as err:
                raise StartError(f"{err!r}; the log ends:\n{self.log[-4000:]}") from err
            self._running = stack.pop_all()

    async def stop(self) -> None:
        """Shut down in good order, keeping the configuration folder."""
        await self._running.aclose()

    async def restart(self) -> None:
        """Stop, then start again at the same address."""
        await self.stop()
        await self.start()

    async def wait_for_exit(self) -> int:
        """Wait until the process ends and return its exit status."""
        return await self._process.wait()

    async def _spawn(self) -> None:
        with self.log_path.open("ab") as log:
            self._process = await asyncio.create_subprocess_exec(
                *DIE_WITH_PARENT,
                *PYTHON,
                *("-m", "homeassistant", "--config", self.config_dir),
                *("--skip-pip", "--log-no-color"),
                cwd=self.config_dir,
                # Many images turn the bytecode cache off, which slows every boot.
                env=os.environ | {"PYTHONDONTWRITEBYTECODE": ""},
                stdin=asyncio.subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                # Ctrl-C must not reach it as well: a second signal ends it unsaved.
                start_new_session=True,
            )

    async def _terminate(self) -> None:
        with suppress(ProcessLookupError):
            self._process.terminate()
        try:
            await asyncio.wait_for(self._process.wait(), STOP_TIMEOUT)
        except TimeoutError:
            self._process.kill()
            await self._process.wait()
            raise TimeoutError(f"No shutdown within {STOP_TIMEOUT} s") from None

    async def _wait_until_listening(self) -> None:
        while self._process.returncode is None:
            try:
                _, writer = await asyncio.open_connection(HOST, self._port)
            except ConnectionError:
                await asyncio.sleep(POLL_INTERVAL)
            else:
                writer.close()
                return
        raise ChildProcessError(f"Exit status {self._process.returncode}")

    async def _wait_until_running(self) -> None:
        while (config := await self.command("get_config"))["state"] != "RUNNING":
            await asyncio.sleep(POLL_INTERVAL)
        if config["recovery_mode"]:
            raise ValueError("Home Assistant fell back to recovery mode")
