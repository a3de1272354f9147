"""Simulated LG displays, written from the manuals and not from the integration."""

from .chain import Chain, Faults
from .display import Display
from .models import MODELS
from .ports import MemoryPort, PtyPort, TcpPort
from .quirks import Quirks

__all__ = [
    "MODELS",
    "Chain",
    "Display",
    "Faults",
    "MemoryPort",
    "PtyPort",
    "Quirks",
    "TcpPort",
]
