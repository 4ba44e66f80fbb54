# SPDX-License-Identifier: GPL-2.0-only
"""Paths, commands and the cache that the rest of the harness shares."""
import contextlib
import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
BUILD = ROOT / "build"
HARNESS = ROOT / "tests/harness"
CACHE = Path(os.environ.get("KYOCERA_CACHE") or Path(
    os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache",
    "kyocera-panels")).resolve()
JOBS = f"-j{os.cpu_count()}"
HEARTBEAT = 30

# An outer make's variables (PANEL, T, KDIR) must not reach kbuild.
for _name in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEOVERRIDES"):
    os.environ.pop(_name, None)


class Failed(RuntimeError):
    """A step failed; the message holds what it printed."""


def run(*argv, **options):
    """Return a command's output, with its standard error, or raise."""
    argv = [str(word) for word in argv]
    done = subprocess.run(argv, stdout=subprocess.PIPE, text=True,
                          stderr=subprocess.STDOUT, **options)
    if done.returncode:
        raise Failed(f"{' '.join(argv)}: exit {done.returncode}\n"
                     f"{done.stdout[-6000:]}")
    return done.stdout


def digest(*parts):
    """A short key over strings and the contents of files."""
    state = hashlib.sha256()
    for part in parts:
        state.update(part.read_bytes() if isinstance(part, Path)
                     else str(part).encode())
    return state.hexdigest()[:12]


@contextlib.contextmanager
def progress(what, detail=str):
    """Says what starts, that it goes on, and how long it took."""
    start, done = time.monotonic(), threading.Event()

    def say(text):
        print(f"  {what}{text}", file=sys.stderr, flush=True)

    def tick():
        while not done.wait(HEARTBEAT):
            say(f" ... {time.monotonic() - start:.0f} s{detail()}")

    say(" ...")
    threading.Thread(target=tick, daemon=True).start()
    try:
        yield
    finally:
        done.set()
    say(f": {time.monotonic() - start:.0f} s")


@contextlib.contextmanager
def locked(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def cached(path, what, make, key="", keep=False):
    """Fill the directory with make(path), unless it is complete for key.

    With keep, make() finds what it left the last time, and updates that.
    """
    def objects():
        count = sum(1 for _ in path.rglob("*.o"))
        return f", {count} files compiled" if count else ""

    stamp = path / ".complete"
    with locked(path):
        if not stamp.exists() or stamp.read_text() != key:
            stamp.unlink(missing_ok=True)
            if not keep:
                shutil.rmtree(path, ignore_errors=True)
            path.mkdir(exist_ok=True)
            with progress(what, objects):
                make(path)
            stamp.write_text(key)
    return path
