"""The main job in a clean instance outside the checkout, from what users install."""

import shutil
import subprocess
import sys
import zipfile

import pytest

from .config_dir import DOMAIN, ROOT
from .harness import LiveHomeAssistant
from .job import PATIENCE, TV, add_port, sent_by


def unpack_zip(target, _scratch):
    subprocess.run([sys.executable, ROOT / "script" / "package"], check=True)
    with zipfile.ZipFile(ROOT / "dist" / f"{DOMAIN}.zip") as archive:
        archive.extractall(target)


def copy_from_clone(target, scratch):
    if not (ROOT / ".git").exists() or not shutil.which("git"):
        pytest.skip("The source tree is no git checkout, or git is not installed")
    subprocess.run(["git", "clone", "--quiet", ROOT.as_uri(), scratch], check=True)
    shutil.copytree(scratch / "custom_components" / DOMAIN, target)


@pytest.mark.parametrize("install", [unpack_zip, copy_from_clone])
async def test_main_job(install, port, tmp_path):
    config_dir = tmp_path / "config"
    install(config_dir / "custom_components" / DOMAIN, tmp_path / "scratch")
    player = f"media_player.{TV}"

    async with LiveHomeAssistant(config_dir, integration=None) as ha:
        assert (await add_port(ha, port.path))["num_subentries"] == 3
        await ha.wait_for_state(player, "on", timeout=PATIENCE)
        sent = await sent_by(
            ha,
            port.chain,
            "media_player.volume_set",
            entity_id=player,
            volume_level=0.3,
        )
        assert sent == {b"kf 01 1e\r"}
    assert ha.problems() == []
