# SPDX-License-Identifier: GPL-2.0-only
"""The carrier plan, the encoder and the dither, on the host."""
import random

import numpy as np
import pytest

import checks
import native
from board.host import run
from model import glass, greys
from model.datasheets import KCB060, KCG057, KHB104, STNS
from model.generic import MONO


def straight(panel):
    return glass.Wiring(16, 17, 18, tuple(range(len(panel.data_lines))))


def seen(panel, picture, wiring=None, **port):
    wiring = wiring or straight(panel)
    timing, frames = native.encode(panel, picture, wiring, **port)
    return [glass.watch(panel, frame, timing, wiring, port.get("vdd"))
            for frame in frames]


def pure_noise(panel, seed=1):
    return 255 * np.random.default_rng(seed).integers(
        0, 2, (panel.height, panel.width, 3), np.uint8)


@pytest.mark.parametrize("arch,runner", [
    ("host", []), ("arm", ["qemu-arm"]), ("arm64", ["qemu-aarch64"])])
def test_every_path_matches_the_reference(arch, runner):
    flags = ["-fsanitize=address"] * (arch == "host")
    assert run(*runner, native.program("compare", arch, *flags), 7, 300) == \
        "300 identical, 0 different\n"


@pytest.mark.parametrize("panel", STNS)
def test_any_port_gets_a_legal_carrier_or_a_reason(panel):
    rng, planned = random.Random(panel.part), 0
    picture = pure_noise(panel)
    for _ in range(60):
        lanes = rng.sample(range(24), 3 + len(panel.data_lines))
        wiring = glass.Wiring(*lanes[:3], tuple(lanes[3:]),
                              panel is KCB060 and rng.random() < 0.5)
        port = dict(vdd=rng.choice(list(panel.switching)), phases=1,
                    clock=rng.choice((0, rng.randint(5000000, 70000000))),
                    hblank=rng.choice((3, 6, 24, 90)),
                    vblank=rng.choice((1, 1, 2, 3, 20)))
        try:
            dots, = seen(panel, picture, wiring, **port)
        except native.Refused as reason:
            assert str(reason)
            continue
        assert np.array_equal(255 * dots, picture), port
        planned += 1
    assert planned >= 15


@pytest.mark.parametrize("phases", [1, 3, 5, 7, 9, 11])
def test_grey_levels(phases):
    """Each 16x16 block is a flat field of one of the 256 levels."""
    levels = np.arange(15 * 20).clip(0, 255).reshape(15, 20)
    picture = np.kron(levels, np.ones((16, 16), int))[..., None].repeat(3, 2)
    frames = seen(KCG057, picture.astype(np.uint8), phases=phases)
    checks.assert_dithered(frames, picture)

    shares = np.array([glass.blocks(dots).reshape(-1, 3)[:256]
                       for dots in frames])
    assert np.ptp(shares, axis=0).max() <= 0.03
    for channel in shares.mean(axis=0).T:
        assert (np.diff(channel) >= 0).all() and len(set(channel)) >= 64


@pytest.mark.parametrize("level", [1, 37, 128, 200, 254])
def test_no_block_flickers_wherever_it_lies(level):
    frames = np.array(seen(KCG057, np.full((240, 320, 3), level, np.uint8)))
    for y, x in np.ndindex(16, 16):
        shares = frames[:, y:y + 16, x:x + 16].mean(axis=(1, 2))
        assert np.ptp(shares, axis=0).max() <= 0.03


def _cp_past_the_last_row(frame, timing):
    frame[-1, 0:8:2] |= 1 << 16
    return frame, timing


@pytest.mark.parametrize("panel,damage,complaint", [
    (KCG057, lambda f, t: (f, t._replace(vfront=1)), "not constant"),
    (KCG057, lambda f, t: (f, t._replace(clock=8500000)), "fFRM is 67"),
    (KCG057, lambda f, t: (f, t._replace(clock=12000000, hback=80)),
     r"(tCCL|tLDCR) is"),
    (KCB060, lambda f, t: (f & ~np.uint32(1 << 18), t), "FRM is high at 0"),
    (KCB060, lambda f, t: (np.roll(f, -4, axis=1) & ~np.uint32(1 << 18), t),
     "."),
    (KHB104, lambda f, t: (f[:-1], t._replace(vactive=300)), "300 LOADs"),
    (KHB104, _cp_past_the_last_row, "after the last row"),
])
def test_the_model_of_the_glass_can_object(panel, damage, complaint):
    timing, frames = native.encode(panel, pure_noise(panel), straight(panel),
                                   phases=1, max_height=1024)
    with pytest.raises(glass.Violation, match=complaint):
        glass.watch(panel, *damage(frames[0], timing), straight(panel))


@pytest.mark.parametrize("panel", [KCG057, MONO])
def test_the_greys_keep_their_figures(panel):
    """Those of the manual, with a little room."""
    error, dc, flicker, grain = greys.measure(panel, lambda picture: seen(panel, picture))
    assert error <= 0.15 and dc == 0 and flicker <= 0.11 and grain <= 0.015
