"""The files that a Home Assistant instance starts from."""

import json
from pathlib import Path
import shutil
from typing import Any

import yaml

DOMAIN = "lg_rs232"
HOST = "127.0.0.1"
ROOT = Path(__file__).resolve().parents[2]
INTEGRATION = ROOT / "custom_components" / DOMAIN

CONFIGURATION = {
    "homeassistant": {"name": "LG RS-232", "country": "GB", "time_zone": "UTC"},
    "logger": {"default": "warning", "logs": {f"custom_components.{DOMAIN}": "info"}},
}


def write_configuration(config_dir: Path, port: int) -> None:
    """Configure an instance that listens on loopback and lacks only its first user."""
    (config_dir / ".storage").mkdir(parents=True, exist_ok=True)
    (config_dir / "configuration.yaml").write_text(yaml.safe_dump(CONFIGURATION))
    # Given in YAML, the address is only a trial: after five minutes Home Assistant
    # restarts itself to listen on every interface.
    _write_store(config_dir, "http", 1, {"server_host": [HOST], "server_port": port})
    # Taking these steps would set up a weather service and others that call out.
    skipped = ["core_config", "analytics", "integration"]
    if not (config_dir / ".storage" / "onboarding").exists():
        _write_store(config_dir, "onboarding", 4, {"done": skipped})


def install_integration(config_dir: Path, source: Path) -> None:
    """Copy the integration into the configuration folder, replacing an older copy."""
    target = config_dir / "custom_components" / DOMAIN
    shutil.rmtree(target, ignore_errors=True)
    shutil.copytree(source, target, ignore=shutil.ignore_patterns("__pycache__"))


def _write_store(
    config_dir: Path, key: str, version: int, data: dict[str, Any]
) -> None:
    store = {"key": key, "version": version, "data": data}
    (config_dir / ".storage" / key).write_text(json.dumps(store))
