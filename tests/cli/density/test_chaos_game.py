"""The chaos game: the same on any processor and any number of threads, and alike on a GPU."""
import json
import os

import numpy as np
import pytest

from flames import SWIRLS, compare_entries, flame, xform
from pictures import Stills, block_means, psnr
from support import run


def on_gpu(*limits):
    return {"env": os.environ | {"ESCAPEMENT_GPU_LIMITS": ",".join(["atomics", *limits])}}


@pytest.mark.quick
@pytest.mark.parametrize("words", [
    ["density.supersample=3"], ["video.shutter=360", "system.maps[0].xaos=[1, 1]"],
    ["system.final={variations: {pre_blur: 0.1, mobius: 1, re_a: 1, re_d: 1, im_c: 0.3}}"]])
def test_the_picture_is_the_same_on_any_processor_and_any_number_of_cores(tmp_path, words):
    stills = Stills(tmp_path, SWIRLS)
    words = ["density.samples=400", *words]
    picture = stills.rgba(*words)
    assert picture.std() > 0.1
    assert np.array_equal(stills.rgba(*words, "--cores", 1), picture)
    assert np.array_equal(stills.rgba(*words, env=os.environ | {"ESCAPEMENT_NO_AVX2": "1"}),
                          picture)


def test_a_gpu_finds_the_measure_that_the_cpu_does(tmp_path):
    # The last map sends more samples to one pixel than a count of 16 bits could hold.
    stills = Stills(tmp_path, SWIRLS.replace("density:", "    - {scale: 0}\ndensity:"))
    many = "density.samples=300"
    shares, drawn = stills.field(many), stills.field(many, **on_gpu())
    assert shares.max() * 300 * 96 * 64 > 70_000
    assert 0 < np.abs(drawn - shares).sum() < 0.02
    picture = stills.rgb(many, **on_gpu())
    assert psnr(block_means(picture, 2), block_means(stills.rgb(many), 2)) > 40
    # A histogram that no one buffer can hold is kept in bands.
    assert np.array_equal(stills.rgb(many, **on_gpu("storage-size=100000")), picture)
    assert np.array_equal(stills.field(many, **on_gpu("no-compute")), shares)


def test_on_a_gpu_an_animation_compiles_once_and_its_blur_takes_no_more_samples(tmp_path):
    (tmp_path / "scene.yaml").write_text(SWIRLS)

    def steady(*words):
        result = run("render", tmp_path / "scene.yaml", "--size", "96x64", "--jobs", 1, "--force",
                     "--progress", "json", *words, "-o", tmp_path / "film.y4m", **on_gpu())
        return json.loads(result.stderr.splitlines()[-1])["gpu_steady"]

    sharp, blurred = steady(), steady("--set", "video.shutter=360")
    assert sharp["compiles"] == blurred["compiles"] == sharp["stalls"] == blurred["stalls"] == 0
    assert blurred["draws"] == sharp["draws"] > 500


@pytest.mark.unsanitized
def test_waves_too_fine_for_floats_scatter_as_in_flam3(tmp_path):
    """With no shift in its map, `waves` divides by almost nothing."""
    others = xform("0.5 0 0 0.5 0.8 0", linear=1, color=1)
    flames = {coefs: flame(xform(coefs, waves=1, color=0) + others, scale=30)
              for coefs in ("0.6 0.3 -0.4 0.6 0 0", "0.5 -0.4 0.3 0.7 0.4 0")}
    scores = compare_entries(tmp_path, flames)
    assert min(scores.values()) > 36, scores
