"""A display's state, in which some commands are views of one setting."""

from collections.abc import Mapping
from typing import Any

from .request import Data

type Value = int | str | Data
type Links = Mapping[str, tuple[str, Mapping[int, Value]]]


class Values(dict[str, Any]):
    """State by command; setting one view of a setting updates the other."""

    def __init__(self, defaults: Mapping[str, Value], links: Links) -> None:
        """Start from the defaults."""
        super().__init__(defaults)
        self._links = links

    def __setitem__(self, key: str, value: Any) -> None:
        """Set a value, and its other view if that has a code for it."""
        super().__setitem__(key, value)
        if key in self._links:
            other, codes = self._links[key]
            if other in self and value in codes:
                super().__setitem__(other, codes[value])

    def update(self, *args: Any, **kwargs: Any) -> None:
        """Set several values; `dict.update` would skip the other views."""
        for key, value in dict(*args, **kwargs).items():
            self[key] = value
