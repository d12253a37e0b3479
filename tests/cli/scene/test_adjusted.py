"""Systems whose maps do not all contract, and the script that checks collections."""
import subprocess

import numpy as np
import pytest

from geometry import field, gasket, info, matrices, write
from support import PROGRAM, ROOT, run

KINDS = """
flat { ; a stem
0 0 0 .5 0 0 .1
.5 -.4 .4 .5 0 1 .45
.5 .4 -.4 .5 0 1 .45
}
composed {
0 -.4 1.2 0 1 0 .5
.5 0 0 .5 0 1 .25
.4 0 0 .4 -1 0 .25
}
sixfold {
.5 -.866 .866 .5 0 0 .7
.3 0 0 .3 1 0 .3
}
golden {
-.737277 -.675590 .675590 -.737277 0 0 .5
.1 0 0 .1 1 0 .5
}
shy {
-1 0 0 -1 0 0 .99
.4 -.4 .4 .4 1 0 .01
}
projection {
1 0 0 .5 0 0 .4
.5 0 0 .5 0 1 .3
.5 0 0 .5 1 1 .3
}
drift {
1 0 0 .5 .5 0 .3
.5 .5 -.5 .5 0 1 .35
.5 0 0 .5 1 -1 .35
}
spiky {
1 -.5 0 .5 3 0 .5
.5 .5 -.5 .5 0 2 .5
}
expanding {
1.1 0 0 .5 0 0 .3
.5 0 0 .5 1 0 .35
.5 0 0 .5 0 1 .35
}
"""
FLAME = """<flame name="snow"><xform weight="1" linear="1" coefs=".3 .1 -.1 .3 1 .2"/>
<xform weight="1" linear="1" coefs=".4 0 0 .4 0 0" chaos="1 0"/><symmetry kind="-3"/></flame>
"""


def check(folder, status):
    result = subprocess.run([ROOT / "scripts/check-collection", folder, "--program", PROGRAM],
                            capture_output=True, text=True, timeout=600)
    assert result.returncode == status, result.stdout + result.stderr
    return result.stdout


@pytest.mark.unsanitized
def test_every_kind_is_drawn_as_a_chaos_game_draws_it(tmp_path):
    (tmp_path / "kinds.ifs").write_text(KINDS)
    (tmp_path / "snow.flame").write_text(FLAME)
    (tmp_path / "left-out.flame").write_text(FLAME.replace("linear", "swirl"))
    assert "10 of 10 entries pass" in check(tmp_path, 0)


@pytest.mark.unsanitized
def test_the_check_reports_a_picture_that_the_chaos_game_does_not_fill(tmp_path):
    (tmp_path / "rare.ifs").write_text(
        "rare {\n.5 0 0 .5 0 0 .99998\n.5 0 0 .5 1 0 .00001\n.5 0 0 .5 0 1 .00001\n}\n")
    assert "'rare': points drawn 100.0%, pixels earned" in check(tmp_path, 1)


@pytest.mark.quick
def test_a_symmetry_equals_its_written_out_system_and_is_reported(tmp_path):
    sections = {"escape": {"radius": 4, "center": [0, 0]}, "view": {"center": [0, 0], "width": 4}}
    spelt = matrices([.3, 0, 0, .3, 1, 0], [0, -.3, .3, 0, 0, 1], [-.3, 0, 0, -.3, -1, 0],
                     [0, .3, -.3, 0, 0, -1])
    expected = field(write(tmp_path, spelt, **sections), "--method", "tree")
    scene = write(tmp_path, [spelt[0], {"rotate": 90}], **sections)
    assert np.abs(field(scene, "--method", "tree") - expected).max() < 1e-4
    result = run("info", scene)
    assert result.stderr == ("map 2 is a symmetry, so the system is drawn as 4 compositions that "
                             "contract\n")
    assert info(scene)["box"] == pytest.approx([-10 / 7, 10 / 7] * 2, abs=1e-5)


@pytest.mark.parametrize("maps, culprit", [
    ([{"scale": 0.5}, {"scale": 3, "translate": [1, 0]}], 2),
    ([{"rotate": 90, "translate": [1, 0]}], 1),
    ([{"scale": 0.5, "weight": 0}, {"translate": [1, 0]}], 2),
    (matrices([.5, 0, 0, 1, 0, 1], [.4, 0, 0, 1, 1, -1]), 1)])
@pytest.mark.quick
def test_a_system_with_no_picture_is_refused_by_its_map(tmp_path, maps, culprit):
    message = run("info", write(tmp_path, maps), status=2).stderr
    assert "scene.yaml:1:" in message and f"no bounded picture: map {culprit} " in message


def test_a_sweep_that_loses_its_picture_names_the_frame(tmp_path):
    scene = write(tmp_path, gasket("0.5+0.3*frame"), frames=3)
    assert "frame 2" in run("info", scene, status=2).stderr


@pytest.mark.unsanitized
@pytest.mark.parametrize("kind", ["escape", "distance"])
def test_a_sweep_through_a_ratio_of_one_does_not_jump(tmp_path, kind):
    maps = [{"scale": ["0.9+0.0025*frame", 0.5], "fixed": [0, 0]}, *gasket()[1:]]
    scene = write(tmp_path, maps, size="96x72", frames=51, color={"field": kind})
    fields = [field(scene, "--frame", frame) / (info(scene, frame)["depth"] ** (kind == "escape"))
              for frame in range(38, 44)]
    steps = [np.abs(step).mean() for step in np.diff(fields, axis=0)]
    # Past 1 the attractor does grow faster. A jump is a step that stands out from both neighbours.
    for before, step, after in zip(steps, steps[1:], steps[2:]):
        assert step < 1.2 * max(before, after)
