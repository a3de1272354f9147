"""The bytes of a reply."""

from .quirks import Quirks
from .request import Request
from .values import Value

JUNK = b"\xf8\x80"


def refusal_data(request: Request, quirks: Quirks) -> Value:
    """Return what follows NG."""
    if quirks.ng_data != "echo":
        return quirks.ng_data
    return request.data[0] if request.name == "ma" else request.data


def encode(name: str, set_id: int, status: str, value: Value, quirks: Quirks) -> bytes:
    """Return a reply with everything that the display wraps it in."""
    case = "X" if quirks.upper_case_hex else "x"
    id_width, width = (1, 1) if quirks.unpadded else (quirks.id_width, 2)
    if isinstance(value, int):
        data = f"{value:0{width}{case}}"
    elif isinstance(value, str):
        data = value
    else:
        data = "".join(f"{byte:02{case}}" for byte in value)
    reply = f"{name[1]} {set_id:0{id_width}{case}} {status}{data}x".encode()
    return quirks.noise_before_reply + reply + quirks.line_ending
