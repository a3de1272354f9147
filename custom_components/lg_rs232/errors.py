"""Turns the protocol's errors into Home Assistant's translated ones."""

from collections.abc import Iterator
from contextlib import contextmanager

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from .const import DOMAIN
from .protocol.errors import LgError, UsageError


def translate(error: LgError, name: str = "") -> HomeAssistantError:
    """Return the error to show for the display with this name."""
    kind = (
        ServiceValidationError if isinstance(error, UsageError) else HomeAssistantError
    )
    return kind(
        translation_domain=DOMAIN,
        translation_key=error.reason,
        translation_placeholders={"name": name, **error.details},
    )


@contextmanager
def translated_errors(name: str = "") -> Iterator[None]:
    """Translate what the block raises."""
    try:
        yield
    except LgError as error:
        raise translate(error, name) from error
