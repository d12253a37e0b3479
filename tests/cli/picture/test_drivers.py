"""Every shipped scene looks the same on a second driver: Zink over lavapipe, against llvmpipe.

Zink sends the shaders through SPIR-V and Vulkan, and in Mesa 22 it cannot filter floats.
Nor can it fetch from the framebuffer, which changes sheared systems, so llvmpipe is kept from that.
"""
import json
import os
from pathlib import Path

import pytest

from pictures import Stills, psnr
from references import frame_of
from support import SCENES

pytestmark = pytest.mark.unsanitized

LAVAPIPE = sorted(Path("/usr/share/vulkan/icd.d").glob("lvp_icd*.json"))


def picture(stills, frame, driver):
    """Fails unless it was `driver` that drew it."""
    env = {**os.environ, "GALLIUM_DRIVER": driver, "LIBGL_ALWAYS_SOFTWARE": "1",
           "VK_ICD_FILENAMES": os.pathsep.join(map(str, LAVAPIPE)),
           "XDG_RUNTIME_DIR": str(stills.folder), "ESCAPEMENT_GPU_LIMITS": "no-fetch"}
    result = stills.still("picture.png", "--frame", frame, "--bits", 16, "--device", "software",
                          "--progress", "json", env=env)
    events = [json.loads(line) for line in result.stderr.splitlines() if line.startswith("{")]
    [device] = [event["name"] for event in events if event["event"] == "device"]
    assert device.startswith(driver)
    return stills.read("picture.png", 16)


@pytest.mark.skipif(not LAVAPIPE, reason="lavapipe is not installed (Debian: mesa-vulkan-drivers)")
@pytest.mark.parametrize("scene", sorted(SCENES.glob("*.yaml")), ids=lambda path: path.stem)
def test_zink_draws_what_llvmpipe_does(tmp_path, scene):
    frame = frame_of(scene.stem)
    stills = Stills(tmp_path, scene, 128, 72)
    expected = picture(stills, frame, "llvmpipe")
    assert expected[..., :3].std((0, 1)).max() > 0.01
    # At 16 bits they differ in a few last digits, which is over 120 dB.
    assert psnr(picture(stills, frame, "zink"), expected) > 90
