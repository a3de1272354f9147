"""Fixtures for the live tests."""

from collections.abc import AsyncIterator
import os

from playwright.async_api import Page
import pytest

from .browser import open_page
from .harness import LiveHomeAssistant


def pytest_configure() -> None:
    """Keep Home Assistant off the network."""
    if "LG_RS232_ISOLATE" not in os.environ:
        raise pytest.UsageError("Run the live tests with script/test live")


@pytest.fixture
async def ha() -> AsyncIterator[LiveHomeAssistant]:
    """Run a new instance, and fail if the integration leaves a problem in its log."""
    async with LiveHomeAssistant() as instance:
        yield instance
        await instance.stop()
        print(instance.log)
        assert instance.problems() == []


@pytest.fixture
async def page(ha: LiveHomeAssistant) -> AsyncIterator[Page]:
    """Open a browser that is logged in to the instance."""
    async with open_page(ha) as opened:
        yield opened
