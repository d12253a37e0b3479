"""Every format, decoded by ffprobe and ffmpeg and compared with the PNG of the same frame."""
import functools
import json
import struct
import subprocess
from fractions import Fraction

import numpy as np
import pytest

from pictures import webp_frames
from support import run

WIDTH, HEIGHT, FRAMES = 96, 64, 7
RATE = Fraction(30000, 1001)

# Strong colours, which a wrong matrix or range would shift, in broad bands that survive 4:2:0.
SCENE = f"""
title: "Bändé: 100%"
video: {{size: {WIDTH}x{HEIGHT}, fps: {RATE}, frames: {FRAMES}}}
system: {{generator: [[-0.5, 0], [0, 0.2], [0.5, 0]]}}
params: {{fade: 0}}
view: {{center: [0, 0], width: 1.2}}
color: {{shader: bands.glsl}}
"""
SHADER = """
vec4 shade(Pixel pixel) {
    vec2 p = pixel.position;
    vec3 colour = 0.5 + 0.45 * cos(vec3(0.0, 2.1, 4.2) + 3.0 * p.x + 2.17 * p.y + 2.0 * t);
    return vec4(colour, 1.0 - fade * smoothstep(-0.3, 0.3, p.x + 0.3 * t - 0.15));
}
"""
CLEAR = ("--set", "color.background=transparent", "--set", "fade=1")


def ffprobe(path, *entries):
    result = subprocess.run(
        ["ffprobe", "-v", "error", "-of", "json", *entries, f"file:{path}"],
        capture_output=True, text=True, check=True)
    assert result.stderr == ""
    return json.loads(result.stdout)


def decode(source, *options, layout="rgba64le", dtype="<u2"):
    """The samples of every frame, from a path or from bytes."""
    piped = isinstance(source, bytes)
    result = subprocess.run(
        ["ffmpeg", "-v", "error", *options, "-i", "-" if piped else f"file:{source}", "-fps_mode",
         "passthrough", "-sws_flags", "accurate_rnd+full_chroma_int", "-pix_fmt", layout, "-f",
         "rawvideo", "-"], input=source if piped else b"", capture_output=True, check=True)
    assert result.stderr == b""
    return np.frombuffer(result.stdout, dtype).astype(float)


def rgba(source):
    """As 8-bit levels, with fractions."""
    return decode(source).reshape(-1, HEIGHT, WIDTH, 4) / 257


def rgba_from_yuv(source, *options):
    """By BT.709's own figures: libswscale's 16-bit RGB is up to a level out."""
    planes = decode(source, *options, layout="yuva444p16le").reshape(-1, 4, HEIGHT, WIDTH) / 256
    luma, (cb, cr) = (planes[:, 0] - 16) / 219, ((planes[:, i] - 128) / 224 for i in (1, 2))
    red, blue = luma + 1.5748 * cr, luma + 1.8556 * cb
    green = (luma - 0.2126 * red - 0.0722 * blue) / 0.7152
    return 255 * np.stack([red, green, blue, planes[:, 3] * 256 / 65535], axis=-1)


def rgba8(source):
    return decode(source, layout="rgba", dtype="u1").reshape(-1, HEIGHT, WIDTH, 4)


def assert_like(frames, expected, tolerance):
    """Alpha, and the colours as they would show, in every frame."""
    assert frames.shape == expected.shape
    shown = (frames[..., :3] - expected[..., :3]) * expected[..., 3:] / 255
    assert np.abs(shown).mean(axis=(1, 2)).max() <= tolerance
    assert np.abs(frames[..., 3] - expected[..., 3]).mean(axis=(1, 2)).max() <= tolerance


@pytest.fixture(scope="module")
def scene(tmp_path_factory):
    folder = tmp_path_factory.mktemp("formats")
    (folder / "bands.glsl").write_text(SHADER)
    (folder / "bands.yaml").write_text(SCENE, encoding="utf-8")
    return folder / "bands.yaml"


@pytest.fixture(scope="module")
def reference(scene):
    """The film as 16-bit PNG files, opaque or not."""
    @functools.cache
    def frames(alpha):
        pattern = scene.parent / f"reference{alpha}-%d.png"
        render(scene, pattern, "--bits", 16, *CLEAR * alpha)
        pixels = rgba(pattern)
        assert (pixels[..., 3].min(), pixels[..., 3].max()) == (0 if alpha else 255, 255)
        return pixels
    return frames


def render(scene, path, *options):
    """Fails on anything from a library on standard error."""
    result = run("render", scene, "-o", path, "--progress", "none", *options)
    assert len(result.stderr.splitlines()) <= 2, result.stderr
    return path


FILMS = [
    # name, options, codec, tag, pixel format, tolerance
    ("a:b 5%.mp4", "", "h264", "avc1", "yuv420p", 2.5),
    ("a.mp4", "--bits 10", "h264", "avc1", "yuv420p10le", 2.5),
    ("a.mp4", "--encoder-option pix_fmt=yuv444p --crf 0", "h264", "avc1", "yuv444p", 1),
    ("a.mkv", "", "h264", None, "yuv420p", 2.5),
    ("a.mp4", "--codec hevc --bits 10 --crf 12", "hevc", "hvc1", "yuv420p10le", 2.5),
    ("a.mp4", "--codec av1 --bits 10", "av1", "av01", "yuv420p10le", 2.5),
    ("a.webm", "--codec libsvtav1", "av1", None, "yuv420p", 2.5),
    ("a.webm", "", "vp9", None, "yuv420p", 2.5),
    ("a.webm", "alpha", "vp9", None, "yuv420p", 2.5),
    ("a.mov", "", "prores", "apch", "yuv422p10le", 1),
    ("a.mov", "alpha", "prores", "ap4h", "yuva444p12le", 0.5),
    ("a.mkv", "--codec ffv1 --bits 10", "ffv1", None, "gbrp10le", 0.2),
    ("a.mkv", "--codec ffv1 --bits 16 alpha", "ffv1", None, "gbrap16le", 0),
    ("a.mkv", "--codec utvideo", "utvideo", None, "gbrp", 1),
]


@pytest.mark.parametrize("name, options, codec, tag, layout, tolerance", FILMS)
@pytest.mark.quick(cases=1)
def test_a_film_joined_from_chunks_has_its_frames_times_tags_and_colours(
        scene, reference, tmp_path, name, options, codec, tag, layout, tolerance):
    alpha = "alpha" in options
    path = render(scene, tmp_path / name, "--chunk", 3, *options.replace("alpha", "").split(),
                  *CLEAR * alpha)
    decoder = ["-c:v", "libvpx-vp9"] if codec == "vp9" else []
    frames = rgba_from_yuv(path, *decoder) if layout.startswith("yuv") else rgba(path)
    assert_like(frames, reference(alpha), tolerance)

    found = ffprobe(path, "-show_streams", "-show_format", "-show_entries",
                    "frame=pts_time,color_range")
    [stream] = found["streams"]
    assert (stream["codec_name"], stream["pix_fmt"]) == (codec, layout)
    assert (stream["color_primaries"], stream["color_transfer"]) == ("bt709", "iec61966-2-1")
    if layout.startswith("yuv"):
        assert stream["color_space"] == "bt709"
        # ffprobe 7 gives the range of ProRes only for its decoded frames.
        tagged = found["frames"] if codec == "prores" else [stream]
        assert {part["color_range"] for part in tagged} == {"tv"}
    if "420" in layout and codec != "av1":
        assert stream["chroma_location"] == "center"
    assert Fraction(stream["avg_frame_rate"]) == RATE
    tick = 1e-6 if tag else 1e-3
    times = [float(frame["pts_time"]) for frame in found["frames"]]
    assert times == pytest.approx([float(i / RATE) for i in range(FRAMES)], abs=tick)
    assert float(found["format"]["duration"]) == pytest.approx(float(FRAMES / RATE), abs=tick)
    tags = {key.lower(): value for key, value in found["format"]["tags"].items()}
    assert tags["title"] == "Bändé: 100%"
    assert "smoothstep" in tags["comment"]
    if tag:
        assert stream["codec_tag_string"] == tag
        data = path.read_bytes()
        assert data.index(b"moov") < data.index(b"mdat")


def test_one_frame_lasts_one_frame(scene, tmp_path):
    path = render(scene, tmp_path / "a.mp4", "--frames", "2-2")
    found = ffprobe(path, "-count_frames", "-show_streams", "-show_format")
    assert found["streams"][0]["nb_read_frames"] == "1"
    assert float(found["format"]["duration"]) == pytest.approx(float(1 / RATE), abs=1e-6)


@pytest.mark.parametrize("bits", [8, 10])
@pytest.mark.quick
def test_y4m_has_bt709_levels_and_centred_chroma(scene, reference, tmp_path, bits):
    data = run("render", scene, "-o", "-", "--bits", bits, text=False).stdout
    assert data.startswith(f"YUV4MPEG2 W{WIDTH} H{HEIGHT} F30000:1001 ".encode())
    assert render(scene, tmp_path / "a.y4m", "--bits", bits, "--chunk", 3).read_bytes() == data
    layout, dtype = ("yuv420p", "u1") if bits == 8 else ("yuv420p10le", "<u2")
    samples = decode(data, layout=layout, dtype=dtype).reshape(FRAMES, -1) / 2 ** (bits - 8)
    red, green, blue = np.moveaxis(reference(False)[..., :3] / 255, -1, 0)
    luma = 0.2126 * red + 0.7152 * green + 0.0722 * blue
    planes = [16 + 219 * luma]
    for chroma in (blue - luma) / 1.8556, (red - luma) / 1.5748:
        planes.append(128 + 224 * chroma.reshape(FRAMES, -1, 2, WIDTH // 2, 2).mean(axis=(2, 4)))
    expected = np.hstack([plane.reshape(FRAMES, -1) for plane in planes])
    # Half a level of rounding; at 8 bits, up to a level of dither too.
    assert np.abs(samples - expected).max() <= (1.51 if bits == 8 else 0.13)


@pytest.mark.parametrize("alpha", [False, True])
@pytest.mark.quick
def test_png_has_8_bits_or_a_real_16(scene, reference, tmp_path, alpha):
    path = tmp_path / "a.png"
    run("still", scene, "-o", path, "--frame", 3, *CLEAR * alpha)
    [stream] = ffprobe(path, "-show_streams")["streams"]
    assert stream["pix_fmt"] == ("rgba" if alpha else "rgb24")
    assert b"sRGB" in path.read_bytes()
    assert_like(rgba8(path), reference(alpha)[3:4], 0.5)
    assert len(np.unique(reference(alpha)[3, ..., 0])) > 1024


@pytest.mark.parametrize("alpha", [False, True])
@pytest.mark.quick
def test_exr_is_linear_and_premultiplied(scene, reference, tmp_path, alpha):
    pattern = render(scene, tmp_path / "a%02d.exr", *CLEAR * alpha)
    order = [2, 0, 1, 3][:3 + alpha]
    planes = decode(pattern, layout="gbrapf32le" if alpha else "gbrpf32le", dtype="<f4")
    pixels = np.moveaxis(planes.reshape(FRAMES, len(order), HEIGHT, WIDTH)[:, order], 1, -1)
    expected = reference(alpha) / 255
    colour = expected[..., :3]
    linear = np.where(colour <= 0.04045, colour / 12.92, ((colour + 0.055) / 1.055) ** 2.4)
    expected = np.concatenate([linear * expected[..., 3:], expected[..., 3:]], axis=-1)
    assert np.abs(pixels - expected[..., :len(order)]).max() <= 1e-3


@pytest.mark.parametrize("alpha", [False, True])
@pytest.mark.quick(cases=1)
def test_gif_loops_and_keeps_time_and_colour(scene, reference, tmp_path, alpha):
    path = render(scene, tmp_path / "a.gif", "--chunk", 3, *CLEAR * alpha)
    assert b"NETSCAPE2.0\x03\x01\x00\x00" in path.read_bytes()
    packets = ffprobe(path, "-show_packets")["packets"]
    assert [packet["duration"] for packet in packets] == [3, 4, 3, 3, 4, 3, 3]
    expected = reference(alpha).copy()
    expected[..., 3] = np.where(expected[..., 3] < 127.5, 0, 255)
    assert_like(rgba8(path), expected, 1.5)


@pytest.mark.parametrize("alpha", [False, True])
@pytest.mark.quick(cases=1)
def test_webp_loops_and_keeps_time_and_colour(scene, reference, tmp_path, alpha):
    data = render(scene, tmp_path / "a.webp", "--chunk", 3, *CLEAR * alpha).read_bytes()
    assert struct.unpack_from("<I", data, 4) == (len(data) - 8,)
    assert data[20] == (0x12 if alpha else 0x02)
    assert data[30:44] == b"ANIM\x06" + bytes(9)
    durations, flags, stills = zip(*webp_frames(data))
    assert durations == (33, 34, 33, 33, 34, 33, 34)
    assert set(flags) == {2}, "a frame must replace the last, not be blended over it"
    assert_like(rgba8(b"".join(stills)), reference(alpha), 2.5)


@pytest.mark.parametrize("name", ["a.webp", "a.gif"])
def test_an_animation_format_holds_a_still_too(scene, reference, tmp_path, name):
    run("still", scene, "-o", tmp_path / name, "--frame", 3)
    assert_like(rgba8(tmp_path / name), reference(False)[3:4], 2.5)


@pytest.mark.quick
def test_quality_options_reach_the_encoder(scene, tmp_path):
    data = render(scene, tmp_path / "a.mp4").read_bytes()
    assert b" crf=18.0 " in data and b" subme=7 " in data
    data = render(scene, tmp_path / "b.mp4", "--crf", 30.5, "--preset", "veryfast",
                  "--encoder-option", "x264-params=bframes=1").read_bytes()
    assert b" crf=30.5 " in data and b" subme=2 " in data and b" bframes=1 " in data


@pytest.mark.parametrize("name, options, words", [
    ("a.avi", "", ".mp4"),
    ("a.mp4", "--codec h246", "h264"),
    ("a.mp4", "--codec aac", "no video encoder"),
    ("a.mp4", "--codec prores", "use .mov"),
    ("a.webm", "--codec h264", "--codec vp9"),
    ("a.gif", "--codec h264", "write a .mp4"),
    ("a.mp4", " ".join(CLEAR), ".mov"),
    ("a.mp4", "--codec vp9 " + " ".join(CLEAR), ".webm"),
    ("a.mkv", "--codec qtrle", "--codec h264"),
    ("a.gif", "--set video.fps=60", "video.fps=50"),
    ("a.mp4", "--size 97x64", "98x64"),
    ("a.mp4", "--bits 16", "--bits 8 or 10"),
    ("a.mov", "--bits 8", "--bits 10"),
    ("a%d.png", "--bits 10", "--bits 8 or 16"),
    ("a%d.png", "--crf 10", "--crf"),
    ("a.mov", "--crf 10", "--crf"),
    ("a.mp4", "--crf 52", "0 to 51"),
    ("a.mp4", "--preset quick", "ultrafast"),
    ("a.mp4", "--encoder-option tunes=film", "'tunes'"),
    ("a.mp4", "--encoder-option tune=flim", "flim"),
    ("a.mp4", "--encoder-option g=often", "g=often"),
    ("a.mp4", "--encoder-option x264-params=nonsense=1", "nonsense"),
    ("a.mp4", "--codec hevc --encoder-option x265-params=nonsense=1", "nonsense"),
    ("a.mp4", "--encoder-option flags=+pass1", "two passes"),
    ("a.mp4", "--encoder-option x264-params=ref=2:dump_yuv=a.yuv", "dump_yuv"),
    ("a.mov", "--codec rawvideo", "cannot hold"),
    ("a.mp4", "--plays 1", ".gif"),
    ("a%d.jpg", " ".join(CLEAR), "transparent"),
    ("a.mp4", "--encoder-option tune", "KEY=VALUE"),
    ("a.mp4", "--encoder-option pix_fmt=rgb24", "yuv444p"),
])
@pytest.mark.quick
def test_what_cannot_work_is_refused_with_what_would(scene, tmp_path, name, options, words):
    result = run("render", scene, "-o", tmp_path / name, *options.split(), status=2)
    assert words in result.stderr
    assert len(result.stderr.splitlines()) == 1, result.stderr
    assert list(tmp_path.iterdir()) == []


FLAT = (192, 64, 32)


@pytest.fixture
def flat(tmp_path):
    """A film of one colour, whose frames are all the same."""
    (tmp_path / "flat.glsl").write_text(
        f"vec4 shade(Pixel p) {{ return vec4(vec3{FLAT} / 255.0, 1.0); }}")
    (tmp_path / "flat.yaml").write_text(SCENE.replace("bands.glsl", "flat.glsl"), encoding="utf-8")
    return tmp_path / "flat.yaml"


@pytest.mark.parametrize("codec", ["libvpx", "libtheora"])
def test_codecs_of_bt601_keep_their_colours_and_repeated_frames(flat, tmp_path, codec):
    frames = rgba8(render(flat, tmp_path / "a.mkv", "--codec", codec))
    assert len(frames) == FRAMES
    assert np.abs(frames[..., :3] - FLAT).max() <= 3


@pytest.mark.quick
def test_a_jpeg_has_the_colours_and_a_scene_longer_than_a_segment(flat, tmp_path):
    text = flat.read_text(encoding="utf-8") + "# padding\n" * 8000
    flat.write_text(text, encoding="utf-8")
    run("still", flat, "-o", tmp_path / "a.jpg", "--crf", 0)
    assert np.abs(rgba8(tmp_path / "a.jpg")[..., :3] - FLAT).max() <= 2
    assert json.loads(run("info", tmp_path / "a.jpg", "--json").stdout)["scene"] == text


def test_plays_reaches_the_file(flat, tmp_path):
    assert b"NETSCAPE" not in render(flat, tmp_path / "a.gif", "--plays", 1).read_bytes()
    data = render(flat, tmp_path / "a.webp", "--plays", 3).read_bytes()
    assert struct.unpack_from("<H", data, data.index(b"ANIM") + 12) == (3,)


def test_an_output_is_written_through_its_links(flat, tmp_path):
    (tmp_path / "store").mkdir()
    (tmp_path / "a.mp4").symlink_to("store/b.mp4")
    (tmp_path / "store/b.mp4").symlink_to("c.mp4")
    render(flat, tmp_path / "a.mp4")
    assert (tmp_path / "a.mp4").is_symlink() and (tmp_path / "store/b.mp4").is_symlink()
    assert sorted(path.name for path in (tmp_path / "store").iterdir()) == ["b.mp4", "c.mp4"]
    assert len(rgba8(tmp_path / "store/c.mp4")) == FRAMES


def test_frames_and_a_sweeps_files_are_written_through_their_links(flat, tmp_path):
    (tmp_path / "store").mkdir()
    links = ["1.jpg", "sheet.png", "index.json"]
    for name in links:
        (tmp_path / name).symlink_to(f"store/{name}")
    run("sweep", flat, "--vary", "title=a", "--frames", "0-1", "-o", "%d.jpg", "--sheet",
        "sheet.png", cwd=tmp_path)
    assert all((tmp_path / name).is_symlink() for name in links)
    assert sorted(path.name for path in (tmp_path / "store").iterdir()) == sorted(links)
    assert np.abs(rgba8(tmp_path / "store/1.jpg")[..., :3] - FLAT).max() <= 2


def test_a_loop_of_links_is_refused_before_rendering(flat, tmp_path):
    (tmp_path / "a.mp4").symlink_to("a.mp4")
    assert "symbolic links" in run("render", flat, "-o", tmp_path / "a.mp4", status=2).stderr
    assert not (tmp_path / "a.mp4.chunks").exists()


def test_info_finds_a_fault_in_a_shader(flat, tmp_path):
    (tmp_path / "flat.glsl").write_text("vec4 shade(Pixel p) { return nosuch; }")
    assert "flat.glsl:1:" in run("info", flat, status=2).stderr


def test_info_refuses_what_render_does(flat, tmp_path):
    words = (flat, "--set", "color.palette=nosuch")
    assert (run("info", *words, status=2).stderr ==
            run("render", *words, "-o", tmp_path / "a.mp4", status=2).stderr)


def test_a_scientific_palette_in_any_case_has_its_published_colours(flat, tmp_path):
    (tmp_path / "flat.glsl").write_text("vec4 shade(Pixel p) { return palette(0.502); }")
    run("still", flat, "--set", "color.palette=Viridis", "-o", tmp_path / "a.png")
    assert np.abs(rgba8(tmp_path / "a.png")[..., :3] - (33, 145, 140)).max() <= 2
