"""Julia sets and index fields are drawn in blocks of samples, which must not show."""
import os

import pytest

from pictures import Stills, block_means, psnr, steps, to_light
from support import SCENES

SINGLE = "color.antialias=false"
EXACT = "--method", "tree"
SINGLE_PIXELS = {**os.environ, "ESCAPEMENT_GPU_LIMITS": "no-float-blend"}
# The field has detail at every scale, and no symmetry but the half turn.
JULIA = "{system: {julia: [-0.4, 0.65]}, color: {palette: ember}, escape: {precision: 0.01}}"


@pytest.mark.unsanitized
def test_a_julia_set_about_the_origin_is_the_same_as_one_just_beside_it(tmp_path):
    stills = Stills(tmp_path, JULIA, 64, 36)
    centred = "view={center: [0, 0], width: 3, rotate: 20}"
    turned = stills.rgb(centred)
    whole = stills.rgb("view={center: [0.00001, 0], width: 3, rotate: 20}")
    assert psnr(turned, whole) > 40 > psnr(turned, whole[::-1]) + 15
    assert steps(stills.rgb(centred, env=SINGLE_PIXELS), turned) < 0.1


@pytest.mark.quick
def test_a_julia_set_beside_the_origin_is_not_turned_about_the_middle(tmp_path):
    stills = Stills(tmp_path, JULIA, 64, 36)
    view = "view={center: [0.1, 0], width: 3}"
    assert psnr(stills.rgb(view), stills.rgb(view, *EXACT, "--quality", "best")) > 28


# Five digits are the most that go in blocks, and leave some tiles to the exact search.
@pytest.mark.parametrize("settings", [["color.address=5", "color.cycles=40"],
                                      ["color.attractor='#fff'", "color.background='#123'"]])
def test_addresses_in_blocks_are_as_true_as_those_that_the_depth_test_keeps(tmp_path, settings):
    words = "turn=15", *settings
    fine = Stills(tmp_path, SCENES / "smashed.yaml", 192, 108).rgb(*words, SINGLE, *EXACT)
    stills = Stills(tmp_path, SCENES / "smashed.yaml", 96, 54)
    blocks, single = (psnr(to_light(stills.rgb(*words, env=env)), block_means(to_light(fine), 2))
                      for env in (os.environ, SINGLE_PIXELS))
    assert blocks > max(single - 1, 25)
