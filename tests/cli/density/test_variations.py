"""Each variation on its own, applied once to four coloured squares."""
import os

import numpy as np
import pytest

from flames import HEIGHT, WIDTH, compare_entries, draw_entries, flame, likeness, write, xform
from support import run

PLAIN = """linear sinusoidal spherical swirl horseshoe polar handkerchief heart disc spiral
hyperbolic diamond ex julia bent waves fisheye popcorn exponential power cosine rings fan eyefish
bubble cylinder noise blur gaussian_blur arch tangent square rays blade secant2 twintrian cross
boarders butterfly edisc elliptic foci loonie polar2 scry exp log sin cos tan sec csc cot sinh cosh
tanh sech csch coth pre_blur""".split()

WITH_PARAMETERS = """blob low=0.4 high=1.2 waves=5
pdj a=1.1 b=-1.7 c=2.2 d=0.6
fan2 x=0.6 y=0.9
rings2 val=0.6
perspective angle=0.5 dist=2.2
julian power=3 dist=-0.8
juliascope power=-4 dist=1.3
radial_blur angle=0.35
pie slices=5 rotation=0.4 thickness=0.3
ngon sides=5 power=1.5 circle=0.8 corners=1.4
curl c1=0.6 c2=0.3
rectangles x=0.7 y=0.4
disc2 rot=0.7 twist=6.9
super_shape rnd=0.3 m=5 n1=1.4 n2=1.8 n3=0.7 holes=0.1
flower petals=3 holes=-0.6
conic eccentricity=0.7 holes=-0.4
parabola height=1.8 width=1.2
bent2 x=-0.6 y=1.5
bipolar shift=0.4
cell size=0.45
cpow r=1.2 i=0.3 power=3
curve xamp=0.6 yamp=-0.8 xlength=0.7 ylength=0.4
escher beta=0.8
lazysusan spin=1.2 space=0.4 twist=1.5 x=0.2 y=-0.3
modulus x=0.7 y=0.5
oscilloscope separation=0.5 frequency=0.9 amplitude=0.6 damping=0.4
popcorn2 x=0.3 y=-0.2 c=1.1
separation x=0.5 xinside=0.3 y=0.2 yinside=-0.2
split xsize=0.7 ysize=1.1
splits x=0.4 y=-0.2
stripes space=0.4 warp=2
wedge angle=0.6 hole=0.3 count=3 swirl=0.4
wedge_julia angle=0.5 count=3 power=2 dist=1.2
wedge_sph angle=0.6 hole=0.2 count=4 swirl=0.3
whorl inside=0.3 outside=-0.2
waves2 freqx=3 scalex=0.3 freqy=5 scaley=-0.15
auger sym=0.6 weight=0.4 freq=4 scale=0.5
flux spread=-0.9
mobius re_a=1 im_a=0.3 re_b=0.2 im_b=-0.4 re_c=0.5 im_c=0.1 re_d=0.9 im_d=-0.3"""

# The squares' corners, and the map before the variation.
CORNERS = [(-1.1, -1.0), (0.05, -1.0), (-1.1, 0.1), (0.05, 0.1)]
MAP = (1.1, 0.3, -0.4, 0.9, 0.55, 0.45)
WEIGHT = 0.9
GROUPS = 20
ZOOMS = {"edisc": 40, "square": 40, "blur": 30, "butterfly": 26, "diamond": 36, "scry": 36}


def settings_of(line):
    name, *pairs = line.split()
    return {name: WEIGHT} | {f"{name}_{key}": float(value)
                             for key, value in (pair.split("=") for pair in pairs)}


def probe(settings, **more):
    """The squares lead only to the variation, which leads only back, and alone is drawn."""
    name = next(iter(settings))
    settings = settings | {"sinusoidal": 1.2} if name == "pre_blur" else settings
    squares = [xform("1 0 0 1 0 0", square=1, post=f"1 0 0 1 {x + 0.5} {y + 0.5}", color=i / 3.1,
                     color_speed=1, opacity=0, chaos="0 0 0 0 1")
               for i, (x, y) in enumerate(CORNERS)]
    own = xform(" ".join(map(str, MAP)), color=0, color_speed=0, chaos="1 1 1 1 0", **settings)
    return flame("".join(squares) + own, name=name, scale=ZOOMS.get(name, 18), **more)


@pytest.mark.unsanitized
def test_each_variation_of_flam3_draws_as_it_does(tmp_path):
    lines = PLAIN + WITH_PARAMETERS.splitlines()
    assert len(set(lines)) == 99
    scores = compare_entries(tmp_path,
                             {line.split()[0]: probe(settings_of(line))
                              for line in lines})
    assert {name: score for name, score in scores.items() if score < 40} == {}


def turn(angle):
    return np.exp(1j * angle)


def root(z, power, random, numerator=1):
    branch = np.floor(abs(power) * random())
    return abs(z)**(numerator / power) * turn(
        (numerator * np.angle(z) + 2 * np.pi * branch) / power)


def tile_step(z, p, q, neighbour):
    a, b = np.cos(2 * np.pi / p), np.cos(2 * np.pi / q)
    shift = turn(2 * np.pi * neighbour / p) / np.sqrt(1 + (1 - a) / (a + b))
    return (z + np.conj(shift)) / (shift * z + 1)


def bubbles(z, size, space, gain, inner, outer, around=1):
    center = (np.floor(z.real / size) + 1j * np.floor(z.imag / size) + 0.5 + 0.5j) * size
    radius, local = size / 2 / (1 + space ** 2), gain ** 2 * (z - center)
    reach = gain ** 2 * radius
    rim = reach / (reach ** 2 / 4 + 1) if reach <= 2 else 1
    local = local / (abs(local) ** 2 / 4 + 1) / rim
    twist = inner + (outer - inner) * abs(local) ** 2
    return np.where(abs(z - center) > radius, around * z, center + radius * local * turn(-twist))


def frames(z, random):
    center = np.round(z)
    offset = z - center
    push = 0.4 * 0.65 / np.maximum(abs(offset.real), abs(offset.imag))
    return center + offset * (0.4 + np.where(random() < 0.4 * 1.35, push, 0))


def mirrored(z, random):
    moved = (z - (0.2 + 0.1j) + WEIGHT / 2) * turn(-np.radians(25))
    return 0.2 + 0.1j + np.where(random() < 0.5, moved, -np.conj(moved))


def ellipse(z):
    axis = (abs(z + 1) + abs(z - 1)) / 2
    height = np.sign(z.imag) * np.log(axis + np.sqrt(axis - 1))
    return 2 / np.pi * (np.arcsin(z.real / axis) + 1j * height)


def fan(z, x, y):
    angle, sector = np.arctan2(z.real, z.imag), np.pi * x * x
    is_late = np.fmod(angle + y, sector) > sector / 2
    return abs(z) * turn(angle + np.where(is_late, -sector, sector) / 2)


def susan(z, center):
    r = abs(z - center)
    return center + (z - center) * np.where(r < WEIGHT, turn(1.2 + 1.5 * (WEIGHT - r)), 1 + 0.4 / r)


def curl(z, c1, c2):
    return z / (1 + c1 * z + c2 * z * z)


def disc(random):
    return np.sqrt(random()) * turn(2 * np.pi * random())


def square(random):
    return random() - 0.5 + 1j * (random() - 0.5)


def bell(random):
    return (random() + random() + random() + random() - 2) * turn(2 * np.pi * random())


def either_sign(random):
    return np.where(random() < 0.5, -1, 1)


def fall_off(z, random, form, least=0, invert=False):
    """With the parameters of FALLOFF."""
    distance = np.hypot(abs(z - (0.3 - 0.2j)), 0.4)
    reach = 0.04 * 40 * np.maximum((np.maximum(1 - distance, 0) if invert else distance) - 0.2, 0)
    a, b, c = (reach * (random() + least) for _ in range(3))
    ball = a * np.cos(2 * np.pi * b) * turn(np.pi * c)
    return [
        z + 0.9 * a + 0.5j * b,
        (abs(z) + 0.9 * a) * np.cos(0.6 * c) * turn(np.angle(z) + 0.5 * b),
        z + 0.9 * ball.real + 0.5j * ball.imag,
    ][form]


def crackled(random, pitch, power, scale):
    """With no distortion, the cells are squares."""
    point = ((random() + random()) / 2 + (random() - 0.5) / 4) * turn(2 * np.pi * random())
    offset = point - pitch * np.round(point / pitch)
    share = np.maximum(abs(offset.real), abs(offset.imag)) / (pitch / 2)
    return point - offset + offset / share * share**power * scale


def cropped(x, low, high, inset):
    depth = inset * (high - low) / 2
    return np.select([x < low, x > high], [low + depth, high - depth], x)


def circle_cropped(z, random):
    offset = z - (0.4 + 0.2j)
    rim = (0.9 + 0.3 * random()) * offset / abs(offset)
    return (0.4 + 0.2j) / WEIGHT + np.where(abs(offset) > 0.9, rim, offset)


def glynnia(z, random):
    branch = np.where(random() < 0.5, np.conj(np.sqrt(z)), 1 / np.conj(np.sqrt(z)))
    return np.where(abs(z) < 1, -np.conj(branch), branch)


def whirls(z, size, twist):
    local = z.real % size + 1j * (z.imag % size) - (0.5 + 0.5j) * size
    share = abs(local) / (size / 2)
    return np.where(share > 1, z, z - local + local * turn(-2 * twist * np.log(share)))


def juliac(z, random):
    branch = np.floor(5 * random()) / 2
    return np.exp((0.8 * np.log(abs(z)) + 1j * (np.angle(z) + 2 * np.pi * branch)) * (0.4 + 0.03j))


def wdisc(z):
    angle, share = np.pi / (abs(z) + 1), np.angle(z) / np.pi
    return share * turn(np.where(share > 0, np.pi - angle, angle))


FALLOFF = "falloff2 scatter=40 mindist=0.2 mul_x=0.9 mul_y=0.5 mul_z=0.6 x0=0.3 y0=-0.2 z0=0.4"

# What flam3 lacks, as functions of a complex point, before the weight.
OTHERS = {
    "acosh":
    lambda z, u: 2 / np.pi * either_sign(u) * np.arccosh(z),
    "blur3D":
    lambda z, u: bell(u) * np.sin(np.pi * u()),
    "blur_circle":
    lambda z, u: disc(u),
    "post_circleblur":
    lambda z, u: z / WEIGHT + disc(u),
    "blur_linear length=0.8 angle=2":
    lambda z, u: z + 0.8 * u() * turn(2),
    "blur_zoom length=0.6 x=0.3 y=0.5":
    lambda z, u: z + 0.6 * u() * (z - (0.3 - 0.5j)),
    "bubble2 x=1.5 y=-0.8":
    lambda z, u: (1.5 * z.real - 0.8j * z.imag) / (abs(z)**2 / 4 + 1),
    "circlecrop radius=0.9 x=0.4 y=0.2 scatter_area=0.6 zero=0":
    circle_cropped,
    "circlecrop radius=1.1":
    lambda z, u: np.where(abs(z) > 1.1, 0, z),
    "crackle cellsize=0.9 power=0.5 scale=0.7":
    lambda z, u: crackled(u, 0.45, 0.5, 0.7),
    "crop left=1.1 right=-0.4 top=-0.2 bottom=0.9 scatter_area=0.7":
    lambda z, u: cropped(z.real, -0.4, 1.1, 0.7 * u()) + 1j * cropped(z.imag, -0.2, 0.9, 0.7 * u()),
    "crop zero=1":
    lambda z, u: np.where(np.maximum(abs(z.real), abs(z.imag)) > 1, 0, z),
    f"{FALLOFF} invert=1":
    lambda z, u: fall_off(z, u, 0, invert=True),
    f"{FALLOFF} type=1":
    lambda z, u: fall_off(z, u, 1),
    f"{FALLOFF} type=2":
    lambda z, u: fall_off(z, u, 2),
    "pre_gaussian":
    lambda z, u: z / WEIGHT + bell(u),
    "glynnia":
    glynnia,
    "gnarly cellsize=1.3 twist=0.7":
    lambda z, u: whirls(z, 1.3, 0.7),
    "juliac re=2.5 im=3 dist=0.8":
    juliac,
    "linearT3D powX=0.6 powY=1.5":
    lambda z, u: z.real * abs(z.real)**-0.4 + 1j * z.imag * abs(z.imag)**0.5,
    "pre_mirror_x":
    lambda z, u: (either_sign(u) * z.real + 1j * z.imag) / WEIGHT,
    "post_mirror_y":
    lambda z, u: (z.real + 1j * either_sign(u) * z.imag) / WEIGHT,
    "rblur strength=0.8 offset=0.6 center_x=0.3 center_y=-0.2":
    lambda z, u: z + 1.6 * np.maximum(abs(z - 0.3 + 0.2j) - 0.6, 0) * square(u),
    "pre_rotate_x":
    lambda z, u: (z.real + 1j * z.imag * np.cos(WEIGHT * np.pi / 2)) / WEIGHT,
    "post_rotate_y":
    lambda z, u: (z.real * np.cos(WEIGHT * np.pi / 2) + 1j * z.imag) / WEIGHT,
    "spherical3D_wf invert=1 exponent=1.4":
    lambda z, u: -z / abs(z)**1.4,
    "tile_log spread=0.8":
    lambda z, u: z + np.round(0.8 * either_sign(u) * np.log(u())),
    "wdisc":
    lambda z, u: wdisc(z),
    "boarders2 c=0.4 left=0.65 right=0.35":
    frames,
    "bwraps7 cellsize=0.9 space=0.2 gain=1.6 inner_twist=1 outer_twist=-0.5":
    lambda z, u: bubbles(z, 0.9, 0.2, 1.6, 1, -0.5),
    "bwraps2 cellsize=1.5 space=0.2 gain=2.2 inner_twist=1":
    lambda z, u: bubbles(z, 1.5, 0.2, 2.2 / np.sqrt(1.5), 1, 0),
    "curl3D cx=0.3 cy=0.2":
    lambda z, u: z / (1 + (0.3 + 0.2j) * z),
    "epispiral n=3 thickness=0.4 holes=1":
    lambda z, u: (0.4 * u() / np.cos(3 * np.angle(z)) - 1) * z / abs(z),
    "epispiral_wf waves=3":
    lambda z, u: 0.5 / np.cos(3 * np.arctan2(z.real, z.imag)) * z / abs(z),
    "flipcircle":
    lambda z, u: np.where(abs(z) > WEIGHT, z, np.conj(z)),
    "hemisphere":
    lambda z, u: z / np.sqrt(abs(z)**2 + 1),
    "hypertile p=5 q=4 n=1":
    lambda z, u: tile_step(z, 5, 4, 1),
    "hypertile1 p=5 q=4":
    lambda z, u: tile_step(z, 5, 4, np.floor(5 * u())),
    "hypertile2 p=4 q=5":
    lambda z, u: tile_step(z, 4, 5, 0) * 1j**np.floor(4 * u()),
    "julia3D power=-3":
    lambda z, u: root(z, -3, u),
    "julian2 power=3 dist=1 a=1.5 b=0.5 c=0 d=1 e=0.3 f=0":
    lambda z, u: root(z + 0.5 * (z.real + z.imag) + 0.3, 3, u),
    "juliaq power=3 divisor=2":
    lambda z, u: root(z, 3, u, 2),
    "secant":
    lambda z, u: z.real + 1j / np.cos(WEIGHT * abs(z)) / WEIGHT,
    "sineblur power=2":
    lambda z, u: np.arccos(2 * u()**2 - 1) / np.pi * turn(2 * np.pi * u()),
    "twoface":
    lambda z, u: np.where(z.real > 0, 1 / np.conj(z), z),
    "unpolar":
    lambda z, u: np.exp(z.imag) * (np.sin(z.real) + 1j * np.cos(z.real)) / (2 * np.pi),
    "pre_spherical":
    lambda z, u: 1 / np.conj(z),
    "post_curl c1=0.4 c2=0.1":
    lambda z, u: z / (1 + 0.4 * z + 0.1 * z * z),
    "post_axis_symmetry_wf axis=0 centre_x=0.2 centre_y=0.1 rotation=25":
    lambda z, u: mirrored(z, u) / WEIGHT,
    "post_point_symmetry_wf centre_x=0.6 centre_y=0.3 order=3":
    lambda z, u: (0.6 + 0.3j) / WEIGHT + (z - 0.6 - 0.3j) * turn(2 * np.pi * np.floor(3 * u()) / 3),
}

APOPHYSIS, OLD_APOPHYSIS = "Apophysis 7x Version 15D", "Apophysis 2.09"
JWILDFIRE, FRACTORIUM = "JWildfire V8.50", "EMBER-LNX-22.21.4.2"
BUBBLES = "cellsize=1.2 space=0 gain=1.2 inner_twist=1"
SUSAN = "lazysusan spin=1.2 space=0.4 twist=1.5 x=0.9 y=-0.7"

# By the version that a file gives: the name in a scene if that is another, and the formula.
BY_WRITER = {
    (APOPHYSIS, f"bwraps {BUBBLES}"):
    ("bwraps_apo", lambda z, u: bubbles(z, 1.2, 0, 1.2 / np.sqrt(0.6), 1, 0)),
    (APOPHYSIS, f"pre_bwraps {BUBBLES}"):
    ("pre_bwraps_apo", lambda z, u: bubbles(z, 1.2, 0, 1.2 / np.sqrt(0.6), 1, 0, 1 / WEIGHT)),
    (APOPHYSIS, f"post_bwraps {BUBBLES}"):
    ("post_bwraps_apo", lambda z, u: bubbles(z, 1.2, 0, 1.2 / np.sqrt(0.6), 1, 0, 1 / WEIGHT)),
    (FRACTORIUM, f"post_bwraps {BUBBLES}"): (None, lambda z, u: bubbles(z, 1.2, 0, 1.2, 1, 0)),
    (APOPHYSIS, "post_curl c1=0.4 c2=0.1"):
    ("post_curl_apo", lambda z, u: curl(z, 0.4 * WEIGHT, 0.1 * WEIGHT) / WEIGHT),
    (JWILDFIRE, "post_curl c2=0.2"):
    ("post_curl_apo", lambda z, u: curl(z, 0, 0.2 * WEIGHT) / WEIGHT),
    (FRACTORIUM, "post_curl c1=0.4 c2=0.1"): (None, lambda z, u: curl(z, 0.4, 0.1)),
    (JWILDFIRE, "post_curl3D cx=0.3 cy=0.2"):
    ("post_curl3D_apo",
     lambda z, u: (z / WEIGHT + (0.3 + 0.2j) * abs(z)**2) / abs(1 + WEIGHT * (0.3 + 0.2j) * z)**2),
    (APOPHYSIS, "epispiral n=3 thickness=0 holes=1.3"):
    ("epispiral_apo", lambda z, u: -1.3 * z / abs(z)),
    (JWILDFIRE, "epispiral n=3 thickness=0 holes=1.3"):
    (None, lambda z, u: (1 / np.cos(3 * np.angle(z)) - 1.3) * z / abs(z)),
    (JWILDFIRE, "elliptic"):
    ("elliptic_jwf", lambda z, u: ellipse(np.where(u() < 0.5, z, np.conj(z)))),
    (JWILDFIRE, "elliptic mode=2"): ("elliptic_jwf", lambda z, u: ellipse(z)),
    (APOPHYSIS, "fan2 x=0.6 y=0.9"): ("fan2_apo", lambda z, u: fan(z, 0.6, 0.9)),
    (OLD_APOPHYSIS, "fan2 x=0.6 y=0.9"): (None, lambda z, u: 1j * np.conj(fan(z, 0.6, 0.9))),
    (JWILDFIRE, "fan2"): (None, lambda z, u: 1j * np.conj(fan(z, 0.5, 1.2))),
    (APOPHYSIS, SUSAN): ("lazysusan_apo", lambda z, u: susan(z, 0.9 + 0.7j)),
    (APOPHYSIS, "log base=5"):
    ("log_apo", lambda z, u: np.log(abs(z)) / np.log(5) + 1j * np.angle(z)),
    (FRACTORIUM, "pre_log base=2"):
    ("pre_log_apo", lambda z, u: np.log2(abs(z)) + 1j * np.angle(z)),
    (APOPHYSIS, "blur_zoom length=0.6 x=0.3 y=0.5"):
    ("blur_zoom_apo", lambda z, u: z - 1j + 0.6 * u() * (z - (0.3 + 0.5j))),
    (FRACTORIUM, FALLOFF): ("falloff2_ember", lambda z, u: fall_off(z, u, 0, -0.5) / WEIGHT),
    (FRACTORIUM, f"post_{FALLOFF} type=1"):
    ("post_falloff2_ember", lambda z, u: fall_off(z, u, 1, -0.5) / WEIGHT),
    (FRACTORIUM, "post_square"): ("post_add_square", lambda z, u: z / WEIGHT + square(u)),
    (APOPHYSIS, "waves2"): (None, lambda z, u: z + np.sin(2 * z.imag) + 1j * np.sin(2 * z.real)),
    (FRACTORIUM, "Mobius Re_C=0.4"): (None, lambda z, u: curl(z, 0.4, 0)),
}


def probe_alone(line, version=None):
    """One that acts before or after the sum has a plain one beside it, unless that is implied."""
    is_term = not line.startswith(("pre_", "post_"))
    is_implied = version == FRACTORIUM and line.startswith("pre_")
    beside = {} if is_term or is_implied else {"linear": 1}
    return probe(settings_of(line) | beside, version=version)


def misplaced_shares(folder, flames, formulas):
    """For each probe, how much of its measure is not where its formula puts it."""
    count, generator = 400_000, np.random.default_rng(1)

    def random():
        return generator.random(count)

    run("sweep", write(folder / "all.flame", flames), "--vary", "entry=*", "-o", folder / "{#}.npy")
    corner = np.array([complex(*pair) for pair in CORNERS])[generator.integers(4, size=count)]
    p = corner + random() + 1j * random()
    z = p.real * complex(*MAP[:2]) + p.imag * complex(*MAP[2:4]) + complex(*MAP[4:])
    for path, formula in zip(sorted(folder.glob("*.npy")), formulas, strict=True):
        points = WEIGHT * formula(z, random) * 18 + complex(WIDTH, HEIGHT) / 2
        expected = np.histogram2d(points.imag, points.real, (HEIGHT // 2, WIDTH // 2),
                                  ((0, HEIGHT), (0, WIDTH)))[0] / count / 2
        shares = np.load(path).reshape(HEIGHT // 2, 2, WIDTH // 2, 2).sum((1, 3))
        yield np.abs(shares - expected).sum() / expected.sum()


@pytest.mark.unsanitized
def test_other_variations_put_points_where_their_formulas_do(tmp_path):
    shares = misplaced_shares(tmp_path, map(probe_alone, OTHERS), OTHERS.values())
    assert {line: share for line, share in zip(OTHERS, shares) if not share < 0.06} == {}


@pytest.mark.unsanitized
def test_a_variation_means_what_it_does_to_the_writer_of_its_file(tmp_path):
    shares = misplaced_shares(tmp_path, [probe_alone(line, version) for version, line in BY_WRITER],
                              [formula for _, formula in BY_WRITER.values()])
    assert {case: share for case, share in zip(BY_WRITER, shares) if not share < 0.06} == {}


@pytest.mark.parametrize("writer", [APOPHYSIS, JWILDFIRE, FRACTORIUM])
def test_a_scene_keeps_what_the_writer_meant(tmp_path, writer):
    cases = [(line, name) for (version, line), (name, _) in BY_WRITER.items() if version == writer]
    maps = (xform("0.5 0.1 0 0.5 0.3 0", linear=0.3, **settings_of(line)) for line, _ in cases)
    source = write(tmp_path / "own.flame", [flame("".join(maps), version=writer, quality=10)])
    scene = tmp_path / "scene.yaml"
    scene.write_text(run("new", source).stdout)
    assert all(f" {name or line.split()[0].lower()}: " in scene.read_text() for line, name in cases)
    for path in source, scene:
        run("still", path, "--size", f"{WIDTH}x{HEIGHT}", "-o", path.with_suffix(".npy"))
    assert np.array_equal(np.load(tmp_path / "own.npy"), np.load(tmp_path / "scene.npy"))


@pytest.mark.unsanitized
def test_every_formula_gives_on_a_gpu_what_it_gives_on_the_cpu(tmp_path):
    """A shader is dear to compile, so each sums several variations."""
    own = {name: " ".join([name, *line.split()[1:]])
           for (_, line), (name, _) in BY_WRITER.items() if name}
    lines = PLAIN + WITH_PARAMETERS.splitlines() + list(OTHERS) + list(own.values())
    lines.append("crackle cellsize=1.5 distort=0.8 scale=0.6 z=0.3")
    sums = [{name: value / 3 if name == line.split()[0] and "_" not in name else value
             for line in lines[first::GROUPS] for name, value in settings_of(line).items()}
            for first in range(GROUPS)]
    source = write(tmp_path / "sums.flame", [probe(settings, quality=100) for settings in sums])
    on_gpu = draw_entries(source, env=os.environ | {"ESCAPEMENT_GPU_LIMITS": "atomics"})
    scores = [likeness(*pair) for pair in zip(on_gpu, draw_entries(source), strict=True)]
    assert 38 < min(scores) and max(scores) < 100, scores


def test_distortion_moves_the_cells_of_crackle_a_little_and_each_its_own_way(tmp_path):
    """With a scale of 0 a cell is a dot. Without distortion, the dots are 16 pixels apart."""
    source = write(tmp_path / "dots.flame", [
        flame(xform("1 0 0 1 0 0", crackle=1, crackle_cellsize=0.5, crackle_scale=0,
                    crackle_distort=0.5), size="160 160", scale=64, quality=10, filter=0)
    ])
    result = run("still", source, "--size", "160x160", "-o", tmp_path / "dots.npy")
    assert "other noise" in result.stderr
    offsets = (np.argwhere(np.load(tmp_path / "dots.npy") > 1e-3) + 8.5) % 16 - 8
    assert 40 < len(offsets) < 80 and np.abs(offsets).max() <= 4
    assert offsets.std(0) == pytest.approx(8 / np.sqrt(12), rel=0.2)
    assert abs(np.corrcoef(offsets.T)[0, 1]) < 0.4


@pytest.mark.parametrize("version, line, warning", [
    (APOPHYSIS, "falloff2 mul_c=0.5", "(mul_c) is ignored"),
    (JWILDFIRE, "circlecrop", "JWildfire hides"),
    (FRACTORIUM, "pre_rotate_y", "as if every point lay in the plane"),
    (FRACTORIUM, "circlecrop", None),
])
def test_what_is_drawn_only_roughly_is_named(tmp_path, version, line, warning):
    source = write(tmp_path / "rough.flame", [probe_alone(line, version)])
    said = run("new", source).stderr
    assert warning in said if warning else said == ""


def test_a_variation_with_no_weight_adds_nothing_even_where_it_has_no_value(tmp_path):
    scene = tmp_path / "scene.yaml"
    scene.write_text("system: {maps: [{variations: {square: 2, julian: 0, julian_power: 0}}]}\n")
    run("still", scene, "--size", "32x32", "-o", tmp_path / "shares.npy")
    assert np.load(tmp_path / "shares.npy")[8:24, 8:24].sum() == pytest.approx(1, abs=1e-3)
