"""What is chosen for a whole film of densities: its method, and where a tour's systems lie."""
import numpy as np
import pytest

from pictures import Stills, block_means, psnr

# At the end, the first map stretches by a little, and is taken many times in a row.
SLOW = """
video: {frames: 4}
system:
  maps:
    - {matrix: [-0.6 - 0.37*t, 0.08, -0.06, -0.6 - 0.48*t, 0, 0.03], weight: 9}
    - {matrix: [0.6, 0.45, 0.35, 0.3, 0.15, -0.2]}
view: {center: [0, 0], width: 3}
density: {samples: 30}
"""
# Its first map stretches too, but two steps of it contract.
MILD = """
system:
  maps:
    - {matrix: [0, 1.1, -0.4, 0, 0, 0]}
    - {scale: 0.4, fixed: [1, 0]}
    - {scale: 0.3, fixed: [-1, 1]}
color: {field: density}
"""


@pytest.mark.quick
def test_a_film_that_the_recursion_would_blur_is_sampled_in_every_frame(tmp_path):
    stills = Stills(tmp_path, SLOW)
    for frame in (0, 3):
        assert np.array_equal(stills.rgb("--frame", frame),
                              stills.rgb("--frame", frame, "--method", "chaos"))
    assert np.array_equal(stills.rgb("--renderer", 2), stills.rgb("--method", "cascade"))
    stills = Stills(tmp_path, SLOW.replace("*t", "*t/2"))
    assert np.array_equal(stills.rgb(), stills.rgb("--method", "cascade"))


@pytest.mark.unsanitized
def test_the_recursion_keeps_what_it_draws_sharply_and_what_is_too_deep_to_sample(tmp_path):
    stills = Stills(tmp_path, MILD, 192, 128)
    assert np.array_equal(stills.rgb(), stills.rgb("--method", "cascade"))
    assert np.array_equal(stills.field(), stills.field("--method", "cascade"))
    stills = Stills(tmp_path, SLOW.replace("width: 3", "width: 3*1e-7^(1 - t)"))
    assert np.array_equal(stills.rgb("--frame", 3), stills.rgb("--frame", 3, "--method", "cascade"))


def far_gasket(size, x):
    corners = [(x, 0), (x + size, 0), (x, size)]
    return "{maps: [%s]}" % ", ".join(f"{{scale: 0.5, fixed: [{u}, {v}]}}" for u, v in corners)


SWIRL = "{maps: [{scale: 0.8, variations: {swirl: 1}}, {scale: 0.6, translate: [0.6, 0]}]}"


def tour(tmp_path, systems, more):
    return Stills(tmp_path, f"video: {{frames: 2}}\ncolor: {{field: density}}\n"
                  f"system: {{tour: {{systems: [{', '.join(systems)}], {more}}}}}")


@pytest.mark.parametrize("other, more",
                         [(SWIRL, "align: true"), (SWIRL, ""), (far_gasket(0.1, 0), "align: true")],
                         ids=["flame", "unasked", "affine"])
@pytest.mark.quick(cases=1)
def test_a_tour_brings_written_systems_into_view(tmp_path, other, more):
    stills = tour(tmp_path, [other, far_gasket(10, 30)], more)
    for frame in (0, 1):
        shares = stills.field("--frame", frame)
        assert shares.sum() > 0.99 and np.count_nonzero(shares) > 100


def test_a_tour_leaves_a_written_system_that_is_in_view_or_not_to_be_aligned(tmp_path):
    assert tour(tmp_path, [far_gasket(10, 30), SWIRL], "align: false").field().sum() == 0
    unasked, left = (tour(tmp_path, [far_gasket(1, 0), SWIRL], more).rgb()
                     for more in ("", "align: false"))
    assert psnr(block_means(unasked, 2), block_means(left, 2)) > 60
