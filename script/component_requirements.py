"""Print what the Home Assistant components listed in a file need from PyPI."""

import json
from pathlib import Path
import sys

import homeassistant

COMPONENTS = Path(homeassistant.__file__).parent / "components"


def default_domains() -> set[str]:
    """Return the components that every instance sets up."""
    from homeassistant import bootstrap  # noqa: PLC0415

    return bootstrap.DEFAULT_INTEGRATIONS | bootstrap.CORE_INTEGRATIONS


def requirements(domains: set[str]) -> set[str]:
    """Return the requirements of these components and of all that they depend on."""
    found: set[str] = set()
    seen: set[str] = set()
    pending = set(domains)
    while pending:
        domain = pending.pop()
        seen.add(domain)
        manifest = json.loads((COMPONENTS / domain / "manifest.json").read_text())
        found.update(manifest.get("requirements", ()))
        pending |= set(manifest.get("dependencies", ())) - seen
    return found


def main() -> None:
    """Print one requirement a line."""
    lines = Path(sys.argv[1]).read_text().splitlines()
    domains = {line for line in lines if line and not line.startswith("#")}
    if "defaults" in domains:
        domains = (domains - {"defaults"}) | default_domains()
    print(*sorted(requirements(domains)), sep="\n")


if __name__ == "__main__":
    main()
