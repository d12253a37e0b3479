"""Small scenes for the tests of framing, adjusted systems, morphs and distance."""
import json

import numpy as np

from support import run


def gasket(ratio=0.5):
    return [{"scale": ratio, "fixed": corner} for corner in ([0, 0], [1, 0], [0.5, 1])]


def matrices(*rows):
    return [{"matrix": [float(number) for number in row]} for row in rows]


def write(folder, system, size="160x120", frames=1, loop=False, **sections):
    """Saves a scene. `system` is a list of maps, or the whole section."""
    path = folder / "scene.yaml"
    path.write_text(json.dumps({
        "video": {"size": size, "frames": frames, "loop": loop},
        "system": {"maps": system} if isinstance(system, list) else system, **sections}))
    return path


def info(scene, frame=0):
    return json.loads(run("info", scene, "--json", "--frame", frame).stdout)


def field(scene, *options):
    run("still", scene, "-o", scene.with_suffix(".npy"), *options)
    return np.load(scene.with_suffix(".npy")).astype(float)


def reach(facts):
    """How far the box goes towards the view's nearest edge: 1 where it touches."""
    xmin, xmax, ymin, ymax = facts["box"]
    (x, y), width = facts["view"]["center"], facts["view"]["width"]
    height = width * facts["size"][1] / facts["size"][0]
    return 2 * max(max(xmax - x, x - xmin) / width, max(ymax - y, y - ymin) / height)
