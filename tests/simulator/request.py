"""A request as a display reads it."""

from dataclasses import dataclass
import re

READ = 0xFF

type Data = tuple[int, ...]

# Displays accept unpadded fields, and skip whatever precedes the command letters.
_FRAME = re.compile(
    rb"([a-z][a-z$]) ([0-9a-fA-F]{1,4})((?: [0-9a-fA-F]{1,2})+)(?=\r\n?\Z)"
)


@dataclass(slots=True)
class Request:
    """One frame from the host, with the loop times of its first and last byte."""

    name: str
    set_id: int
    data: Data
    text: str
    well_formed: bool
    start: float
    end: float


def parse(frame: bytes, start: float, end: float) -> Request | None:
    """Return the request in a frame, or None if it holds none."""
    if not (match := _FRAME.search(frame)):
        return None
    text = match[0].decode()
    name, *fields = text.split()
    set_id, *data = (int(field, 16) for field in fields)
    well_formed = frame == match[0] + b"\r" and min(map(len, fields)) > 1
    return Request(name, set_id, tuple(data), text, well_formed, start, end)
