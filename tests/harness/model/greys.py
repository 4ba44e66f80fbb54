# SPDX-License-Identifier: GPL-2.0-only
"""How good a dither is. Each takes dots[phase, y, x, channel], 0 or 1, of one flat tile."""
import numpy as np


def error(dots, level):
    """Of the tile's mean over the cycle, in levels of 255."""
    return np.abs(255 * dots.mean(axis=(0, 1, 2)) - level).max()


def dc(dots):
    """The worst dot's mean drive, if the panel reverses polarity at each frame."""
    twice = np.concatenate([dots, dots]).astype(int)
    return np.abs((twice[::2] - twice[1::2]).sum(axis=0)).max() / len(twice)


def _areas(dots, size=4):
    """The mean of every area of 4x4 dots; the tile repeats."""
    flat = dots.reshape(*dots.shape[:2], -1).astype(float)
    return sum(np.roll(flat, shift, (1, 2)) for shift in np.ndindex(size, size)) / size ** 2


def flicker(dots, frame_hz=75, below=30):
    """The strongest amplitude in any area, as a share of white."""
    spectrum = 2 * np.abs(np.fft.rfft(_areas(dots), axis=0)) / len(dots)
    hz = np.fft.rfftfreq(len(dots), 1 / frame_hz)
    return spectrum[(hz > 0) & (hz < below)].max(initial=0)


def grain(dots):
    """What stands still: the spread of the areas' means over the cycle."""
    return _areas(dots).mean(axis=0).std()


def worst(tiles):
    """The four figures over all levels; tiles[level] is the dots of that level."""
    return (max(error(dots, level) for level, dots in enumerate(tiles)),
            *(max(figure(dots) for dots in tiles) for figure in (dc, flicker, grain)))


def measure(panel, show):
    """show(picture) returns the dots of each phase. The panel has room for 256 tiles."""
    across = panel.width // 16
    levels = np.arange(panel.height // 16 * across).clip(0, 255).reshape(-1, across)
    dots = np.array(show(np.kron(levels, np.ones((16, 16)))[..., None].repeat(3, 2).astype("u1")))
    return worst([dots[:, 16 * y:16 * y + 16, 16 * x:16 * x + 16, :1 if panel.mono else 3]
                  for y, x in (divmod(level, across) for level in range(256))])
