# SPDX-License-Identifier: GPL-2.0-only
"""The files that kyocera-capture reads: as tools save them, cut, foreign, and fuzzed."""
import functools
import os
import random
import subprocess
import zipfile

import pytest

import capturing
from board import product
from board.host import ROOT
from model import analyser, generic

TINY = generic.stn({
    "kyo,stn-bus": "mono-4", "kyo,resolution": (16, 8), "kyo,frame-rate-hz": (400, 450, 500),
    "kyo,cp-max-hz": 500000, "kyo,own-bias": True})


@functools.cache
def signals():
    return capturing.sent(TINY, capturing.scenery(TINY, 1) ^ [[[0], [255]] * 8], count=4)[0]


def saved(folder, kind):
    return analyser.save(folder / f"a.{kind}", signals(), 10000000)


@pytest.mark.parametrize("kind,edit", [
    ("csv", lambda text: "\ufeff" + text.replace("\n", "\r\n")),
    ("csv", lambda text: text.replace("\n", "\r")),
    ("csv", lambda text: text.replace(",", ";").replace(".", ",")),
    ("csv", lambda text: text.replace(",", ", ").replace("Time [s]", "Time[s]") + "\n\n"),
    ("csv", lambda text: "\n".join(",".join(f'"{cell}"' for cell in line.split(","))
                                   for line in text.splitlines())),
    ("vcd", lambda text: text.replace("\n", "\r\n")),
    ("vcd", lambda text: text.replace(" ", "\n")),
    ("vcd", lambda text: "META samplerate: 10000000\n" + text.rstrip())])
def test_other_ways_to_save_the_same(tmp_path, kind, edit):
    file = saved(tmp_path, kind)
    wanted = capturing.report("check", capturing.flag(TINY, tmp_path), file)
    file.write_bytes(edit(file.read_text()).encode())
    assert capturing.report("check", capturing.flag(TINY, tmp_path), file) == wanted


@pytest.mark.parametrize("kind,damage,cause", [
    ("sr", lambda data: b"", "it is empty"),
    ("sr", lambda data: data[:-30], "a zip that is cut"),
    ("sr", lambda data: data.replace(b"metadata", b"metadato"), "without sigrok's metadata"),
    ("vcd", lambda data: data[:150], "cut"),
    ("vcd", lambda data: data + b"#12", "allowed: a later time"),
    ("vcd", lambda data: data.replace(b"1 ps", b"1 fortnight"), "allowed: a time scale"),
    ("csv", lambda data: data[:-6], "is the file cut?"),
    ("csv", lambda data: data.replace(b",1,", b",3.29,", 1), "export only digital channels"),
    ("csv", lambda data: b"\x89PNG\0\0" + data, "it is binary, with a zero byte in line 1"),
    ("csv", lambda data: data.split(b"\n")[0], "it has no samples"),
    ("csv", lambda data: b"Time" + b",x" * 40 + b"\n", "33 channels or more, allowed: 32"),
    ("csv", lambda data: b"Time,a\n" + b"1" * 1000000, "line 2 is too long"),
    ("csv", lambda data: b"Dear Sir,\n", "it begins with 'Dear Sir,'")])
def test_a_bad_file_is_named(tmp_path, kind, damage, cause):
    file = saved(tmp_path, kind)
    file.write_bytes(damage(file.read_bytes()))
    status, said = capturing.run("check", capturing.flag(TINY, tmp_path), file)
    assert status == 2 and f"{file}: " in said and cause in said


def test_channels_by_a_flag(tmp_path):
    file = analyser.save(tmp_path / "a.sr", signals().named("abcdefg"), 10000000)
    panel = capturing.flag(TINY, tmp_path)
    assert "as in --line CP=a" in capturing.run("check", panel, file)[1]
    said = capturing.run("check", panel, "-lCP=z", file)[1]
    assert "no channel 'z'; its channels are: a, b, c" in said
    assert capturing.report("check", panel, "-l", "cl2=A,LOAD=1", "-l", "FRM=c", file)["lines"] == \
        {"CP": "a", "LOAD": "b", "FRM": "c"}
    assert capturing.run("check", panel, tmp_path / "none")[0] == 3


def test_the_report_carries_the_verdict(tmp_path):
    path = f"{product.host_capture().parent}:{os.environ['PATH']}"
    said = subprocess.run([ROOT / "packaging/kyocera-report", saved(tmp_path, "sr"),
                           capturing.flag(TINY, tmp_path), "--vdd=3.3"], capture_output=True,
                          text=True, env=dict(os.environ, PATH=path)).stdout
    assert "kyo,generic-stn: PASS" in said.split("== Capture")[1]


def _mutate(rng, data):
    data = bytearray(data)
    for _ in range(rng.choice((1, 1, 3, 10))):
        at = rng.randrange(rng.choice((min(300, len(data)), len(data))))
        data[at:at + rng.choice((0, 1, 1, 8, 200))] = rng.choice((
            b"9" * rng.randint(1, 22), b"-", b"0", b"1", b"e308", b"\n", b" ", b",", b'"', b"$end",
            b" $var wire 31 ! v[30:0] $end ", b" b101 ", b"nan", rng.randbytes(1), b"x" * 500))
    return bytes(data)


@pytest.mark.parametrize("kind", ["sr", "vcd", "csv"])
def test_fuzzed_files(tmp_path, kind):
    """Under the sanitizers. A zip is libzip's to read, so its parts are changed."""
    rng, file, statuses = random.Random(kind), saved(tmp_path, kind), set()
    whole, panel = file.read_bytes(), capturing.flag(TINY, tmp_path)
    if kind == "sr":
        with zipfile.ZipFile(file) as archive:
            parts = {name: archive.read(name) for name in ("metadata", "logic-1-1")}
    for _ in range(int(os.environ.get("KYOCERA_FUZZ", 80))):
        if kind == "sr":
            victim = rng.choice(list(parts))
            with zipfile.ZipFile(file, "w") as archive:
                for name, data in parts.items():
                    archive.writestr(name, _mutate(rng, data) if name == victim else data)
        else:
            file.write_bytes(_mutate(rng, whole))
        status, said = capturing.run(*rng.choice((
            ["check", panel], ["check", "-pTCG057VG1AC-G50"], ["identify"], ["identify", panel],
            ["picture", "-o/dev/null", panel])), file)
        assert status in (0, 1, 2) and "Sanitizer" not in said and "runtime error" not in said, said
        statuses.add(status)
    assert len(statuses) > 1


def test_memory_does_not_grow_with_the_file(tmp_path):
    """It gets 100 MB of address space for 400 MB of samples."""
    file = analyser.save(tmp_path / "a.sr", signals(), 1000000000, repeats=int(4e8 / signals().end))
    done = subprocess.run(["prlimit", "--as=100000000", product.users_capture(), "check",
                           capturing.flag(TINY, tmp_path), file], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("kind", ["vcd", "csv"])
def test_memory_does_not_grow_with_a_text_file(tmp_path, kind):
    """It gets 32 MB of address space for a file of 40 MB."""
    bus = capturing.sent(TINY, capturing.scenery(TINY, 1), count=45)[0]
    file = analyser.save_long(tmp_path / f"a.{kind}", bus, 10000000, 40000000)
    done = subprocess.run(["prlimit", "--as=32000000", product.users_capture(), "check",
                           capturing.flag(TINY, tmp_path), file], capture_output=True, text=True)
    file.unlink()
    assert "ok   the frame rate" in done.stdout, done.stdout + done.stderr
