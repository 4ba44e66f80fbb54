# SPDX-License-Identifier: GPL-2.0-only
"""A logic analyser on a panel's lines, and the files that it saves."""
import re
import zipfile
from typing import NamedTuple

import numpy as np

from . import glass, power

# Before the first sample.
EVER = -1e15
PINS = {"vdd": "VDD", "vlcd": "VLCD", "vcont": "VCONT", "disp": "DISP", "backlight": "BL"}
TFT_LANES = {f"{colour}{bit}": 8 * channel + 2 + bit
             for channel, colour in enumerate("BGR") for bit in range(6)}


class Signals(NamedTuple):
    """Each line is low at first, and turns over at each of its times, in ns."""
    lines: dict
    end: float

    def only(self, names):
        return Signals({name: self.lines[name] for name in names}, self.end)

    def named(self, names):
        return Signals(dict(zip(names, self.lines.values())), self.end)

    def warped(self, warp):
        return Signals({name: np.sort(warp(times)) for name, times in self.lines.items()},
                       float(warp(np.array(self.end))))

    def turned(self, name, start, end):
        """With that line inverted for a while."""
        times, counts = np.unique([*self.lines[name], start, end], return_counts=True)
        return Signals(self.lines | {name: times[counts % 2 == 1]}, self.end)

    def rise(self, name, after):
        return self._edge(self.lines[name][0::2], after)

    def fall(self, name, after):
        return self._edge(self.lines[name][1::2], after)

    @staticmethod
    def _edge(times, after):
        return times[np.searchsorted(times, after, "right")]

    def sample(self, hz):
        """The numbers of the samples that may differ from the last, and their levels."""
        places = [np.ceil(times * (hz / 1e9)).clip(0).astype(np.int64)
                  for times in self.lines.values()]
        at = np.unique(np.concatenate([[0], *places]))
        at = at[at < self.end * (hz / 1e9)]
        return at, sum((np.searchsorted(each, at, "right") & 1) << bit
                       for bit, each in enumerate(places))


def of_words(samples, clock, lanes):
    def times(level):
        edges = np.flatnonzero(np.diff(level)) + 1
        return np.concatenate([[EVER] * int(level[0]), edges * (1e9 / clock)])

    return Signals({name: times(samples >> lane & 1) for name, lane in lanes.items()},
                   len(samples) * 1e9 / clock)


def stn_bus(panel, frames, timing, wiring):
    return of_words(np.concatenate([glass.stream(frame, timing, False) for frame in frames]),
                    timing.clock, wiring.named(panel))


def tft_bus(frames, t):
    """Two steps to a clock. All else changes as CK rises, and the syncs are active low."""
    y, x = np.indices((t.vtotal, t.htotal))
    hsync, vsync = x - t.hactive - t.hfront, y - t.vactive - t.vfront
    # A line begins with its sync.
    vsync = vsync + (hsync >= 0) - 1
    syncs = (((hsync < 0) | (hsync >= t.hsync)) << 24
             | ((vsync < -1) | (vsync >= t.vsync - 1)) << 25
             | ((x < t.hactive) & (y < t.vactive)) << 26).astype(np.uint32).ravel()
    samples = np.concatenate([glass.stream(frame, t, False) | syncs for frame in frames]).repeat(2)
    samples[::2] |= 1 << 27
    return of_words(samples, 2 * t.clock,
                    {"CK": 27, "Hsync": 24, "Vsync": 25, "ENAB": 26} | TFT_LANES)


# The polarities of a panel-timing node, as they are if it leaves them out.
TFT_ACTIVE = {"hsync-active": 0, "vsync-active": 0, "de-active": 1, "pixelclk-active": 1}


def tft_properties(t, active={}):
    """The panel-timing node of a timing."""
    return dict(zip("clock-frequency hactive hfront-porch hsync-len hback-porch vactive "
                    "vfront-porch vsync-len vback-porch".split(), t)) | TFT_ACTIVE | active


def tft_syncs(t, active={}, frames=2.2, clock=True):
    """A TFT's lines without the data. The first Vsync comes after two lines."""
    active, lines = TFT_ACTIVE | active, np.arange(int(frames * t.vtotal))
    row = (lines - 2) % t.vtotal - t.vsync - t.vback

    def pulses(starts, begin, length, name):
        times = 1003 + np.add.outer(starts, [begin, begin + length]).ravel() * (1e9 / t.clock)
        return np.append([EVER] * (1 - active[name]), times)

    starts = lines * t.htotal
    found = {"Hsync": pulses(starts, 0, t.hsync, "hsync-active"),
             "Vsync": pulses(starts[2::t.vtotal], 0, t.vsync * t.htotal, "vsync-active"),
             "ENAB": pulses(starts[(0 <= row) & (row < t.vactive)], t.hsync + t.hback, t.hactive,
                            "de-active")}
    if clock:
        found["CK"] = pulses(np.arange(len(lines) * t.htotal), 0, 0.5, "pixelclk-active")
    return Signals(found, len(lines) * t.htotal * 1e9 / t.clock)


def life(panel, history, bus, most_lit=0.1):
    """The power pins of a history, with the bus going round while the signals are on.

    Of the time that the backlight is on, only the start is kept.
    """
    edges = {step: [] for step in power.steps(panel)}
    zero = None
    for time, step, rising in power.edges(panel, history):
        zero = time - 0.01 if zero is None else zero
        if (step, rising) == ("backlight", False):
            zero += max(time - zero - edges[step][-1] / 1e9 - most_lit, 0)
        edges[step].append((time - zero) * 1e9)

    def gated(times):
        found = []
        for on, off in zip(*[iter(edges["signals"])] * 2):
            turn = np.append(times.clip(0), [bus.end] * (len(times) % 2))
            spell = on + np.add.outer(np.arange(0, off - on, bus.end), turn).ravel()
            spell, counts = np.unique(spell[spell < off].round(3), return_counts=True)
            spell = spell[counts % 2 == 1]
            found += [spell, [off] * (len(spell) % 2)]
        return np.concatenate(found)

    return Signals({PINS[step]: np.array(times) for step, times in edges.items() if step in PINS} |
                   {name: gated(times) for name, times in bus.lines.items()},
                   edges["vdd"][-1] + 1e7)


def _vcd(path, signals, hz):
    at, levels = signals.sample(hz)
    codes = [chr(ord("!") + bit) for bit in range(len(signals.lines))]
    changed = levels ^ np.append(~levels[0], levels[:-1])
    kinds, kind_of = np.unique(changed << 32 | levels & changed, return_inverse=True)
    texts = [" ".join(f"{kind >> bit & 1}{code}" for bit, code in enumerate(codes)
                      if kind >> 32 + bit & 1) for kind in kinds.tolist()]
    with open(path, "w") as file:
        print(f"$comment Emulated, with {len(codes)} channels at {hz} Hz $end",
              "$timescale 1 ps $end", "$scope module panel $end",
              *(f"$var wire 1 {code} {name} $end" for code, name in zip(codes, signals.lines)),
              "$upscope $end", "$enddefinitions $end", sep="\n", file=file)
        file.writelines(f"#{ps} {texts[kind]}\n" for ps, kind in zip(
            (at * (1e12 / hz)).round().astype(np.int64).tolist(), kind_of.tolist()))
        print(f"#{round(1000 * signals.end)}", file=file)


def _csv(path, signals, hz):
    at, levels = signals.sample(hz)
    texts = {word: ",".join(str(word >> bit & 1) for bit in range(len(signals.lines)))
             for word in np.unique(levels).tolist()}
    with open(path, "w") as file:
        print("Time [s]", *signals.lines, sep=",", file=file)
        file.writelines(f"{time:.9f},{texts[word]}\n" for time, word in zip(
            [*(at / hz).tolist(), signals.end / 1e9], [*levels.tolist(), levels[-1]]))


def _sr(path, signals, hz, repeats=1):
    at, levels = signals.sample(hz)
    size = next(size for size in (1, 2, 4) if 8 * size >= len(signals.lines))
    data = levels.astype(f"<u{size}").repeat(np.diff(at, append=int(signals.end * hz / 1e9) + 1))
    parts = np.array_split(data, 1 + data.nbytes // 4000000) * repeats
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
        file.writestr("version", "2")
        file.writestr("metadata", "\n".join([
            "[global]", "sigrok version=0.5.2", "", "[device 1]", "capturefile=logic-1",
            f"total probes={len(signals.lines)}", f"samplerate={hz / 1e6:g} MHz", "total analog=0",
            *(f"probe{number}={name}" for number, name in enumerate(signals.lines, 1)),
            f"unitsize={size}", ""]))
        for number, part in enumerate(parts, 1):
            file.writestr(f"logic-1-{number}", part.tobytes())


def save(path, signals, hz, **options):
    {".vcd": _vcd, ".csv": _csv, ".sr": _sr}[path.suffix](path, signals, hz, **options)
    return path


def save_long(path, signals, hz, size):
    """A VCD or CSV file of @size bytes or more, in which the signals go round.

    Each round is stretched to a tenth of a second, so that only the first digits of its times
    differ from those of the last. Signals of about that length keep their rates.
    """
    text = save(path, signals.warped(lambda times: times * (1e8 / signals.end)), hz).read_bytes()
    old = b"\n#" if path.suffix == ".vcd" else b"\n0.0"
    head, body = text[:text.index(old)], text[text.index(old):text.rindex(b"\n", 0, -1)]
    if path.suffix == ".vcd":
        body = re.sub(rb"(?<=\n#)\d+", lambda time: time[0].zfill(11), body)
    with open(path, "wb") as file:
        file.write(head)
        for tenths in range(-(-size // len(body))):
            file.write(body.replace(old, b"\n#%d" % tenths if path.suffix == ".vcd" else
                                    b"\n%d.%d" % divmod(tenths, 10)))
    return path
