# SPDX-License-Identifier: GPL-2.0-only
"""kyocera-setup is killed, or its call fails, at each point at which it changes a file."""
import fcntl
import itertools
import os
import shutil

import pytest

from board import product
from board.host import ROOT, run
from board.roots import BeagleBoardOrg, BoneDebian, PiDebian, PiOs
from model.datasheets import KCG057, TCG057

KINDS = (PiOs, PiDebian, BoneDebian, BeagleBoardOrg)
EVERY_CALL = "mkdir open write fsync rename unlink"
FIRST, SECOND, REMOVE = (KCG057.part, "rotate=90"), (TCG057.part,), ("--remove",)
# The run that is interrupted, after the run that prepares the system for it.
RUNS = {"first": (None, FIRST), "second": (FIRST, SECOND), "remove": (FIRST, REMOVE)}
HOOKS = ("etc/kernel/postinst.d/kyocera-setup", "etc/kernel/postrm.d/kyocera-setup")


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    path = tmp_path_factory.mktemp("interrupt") / "interrupt.so"
    run("gcc", "-Wall", "-Werror", "-D_GNU_SOURCE", "-shared", "-fPIC", "-o", path,
        ROOT / "tests/harness/board/interrupt.c")
    return path


def interruptions(root, library, how, calls, arguments):
    """Yields the result of each interrupted run. Each starts from the same system."""
    saved = shutil.copytree(root.path, root.path.with_name("saved"))
    for at in itertools.count(1):
        status, said = root.run("env", f"LD_PRELOAD={library}", f"INTERRUPT_HOW={how}",
                                f"INTERRUPT_CALLS={calls}", f"INTERRUPT_AT={at}",
                                product.host_setup(), *arguments)
        if "interrupted at" not in said:
            assert at > 3 and status == 0, said
            return
        yield status, said
        shutil.rmtree(root.path)
        shutil.copytree(saved, root.path)


def finished(root, arguments):
    """The files that an undisturbed run leaves. The system stays as it is."""
    saved = shutil.copytree(root.path, root.path.with_name("undisturbed"))
    root.ok(*arguments)
    files = root.files()
    shutil.rmtree(root.path)
    saved.rename(root.path)
    return files


def assert_boots(files, before, after):
    """No file is torn, and a panel that will boot has its payload and its hooks."""
    whole = {name: data for name, data in files.items() if not name.endswith(".kyocera-new")}
    assert all(data in (before.get(name), after.get(name)) for name, data in whole.items())
    assert before.keys() & after.keys() <= whole.keys()

    named = any(b"kyocera-panel" in data for name, data in whole.items()
                if name.endswith(("config.txt", "uEnv.txt", "-custom")))
    flashed = any(b"kyocera-setup" in data for name, data in whole.items() if "dtb" in name
                  and name.startswith(("boot/dtb-", "etc/flash-kernel")))
    assert not named or any("/kyocera-panel.dtb" in name for name in whole)
    assert not (named or flashed) or all(hook in whole for hook in HOOKS)


def try_each(tmp_path, library, kind, which, how, calls):
    root, (earlier, arguments) = kind(tmp_path / "root"), RUNS[which]
    if earlier:
        root.ok(*earlier)
    before, after = root.files(), finished(root, arguments)

    for status, said in interruptions(root, library, how, calls, arguments):
        files = root.files()
        assert_boots(files, before, after)
        if how == "ctrl-c":
            assert status == 0 and files == after, said
        elif how == "fail":
            assert status == 1 and "All changes were undone" in said and files == before, said
        else:
            assert status == (-9 if how == "kill" else 1), said
            root.ok(*arguments)
            assert root.files() == after, said


@pytest.mark.parametrize("kind,which,how,calls", [
    (PiOs, "first", "kill", "rename"), (PiOs, "remove", "fail", "fsync"),
    (PiDebian, "first", "break", "rename"), (PiDebian, "remove", "kill", "rename unlink"),
    (BoneDebian, "first", "fail", "write"), (BoneDebian, "remove", "ctrl-c", "unlink")])
def test_an_interruption_at_each_file(tmp_path, library, kind, which, how, calls):
    try_each(tmp_path, library, kind, which, how, calls)


@pytest.mark.slow
@pytest.mark.parametrize("how", ["kill", "fail", "break"])
@pytest.mark.parametrize("which", RUNS)
@pytest.mark.parametrize("kind", KINDS)
def test_an_interruption_at_each_call(tmp_path, library, kind, which, how):
    try_each(tmp_path, library, kind, which, how, EVERY_CALL)


def test_an_edit_that_is_made_meanwhile_is_kept(tmp_path, library):
    root, statuses = PiOs(tmp_path / "root"), []
    before = root.files()
    for status, said in interruptions(root, library, root.path / root.config, "write", FIRST):
        assert "meanwhile=1\n" in (root.path / root.config).read_text()
        assert not status or "changed by another program" in said
        assert not status or root.files().keys() == before.keys()
        statuses.append(status)
    assert statuses.count(1) >= 4


def test_two_runs_exclude_each_other(tmp_path):
    root = PiOs(tmp_path)
    folder = os.open(tmp_path, os.O_RDONLY)
    fcntl.flock(folder, fcntl.LOCK_EX)
    for arguments in (FIRST, REMOVE):
        assert "another kyocera-setup is running" in root.refused(*arguments)
    root.ok("--dry-run", *FIRST)
    os.close(folder)
    root.ok(*FIRST)


@pytest.mark.parametrize("action", ["--remove", "--refresh"])
def test_an_emptied_tree_is_never_flashed(tmp_path, action):
    root = BoneDebian(tmp_path)
    root.ok(*FIRST)
    flashed = root.booted(None).read_bytes()
    root.put(f"etc/flash-kernel/dtbs/{root.name}.dtb", "")
    root.ok(action)
    assert root.booted(None).read_bytes() == \
        (root.tree().read_bytes() if action == "--remove" else flashed)


def test_an_interrupted_hook_of_debians_is_run_again(tmp_path):
    root = PiDebian(tmp_path)
    before = root.files()
    root.ok(*FIRST)
    after = root.files()
    for arguments, wanted in ((FIRST, after), (REMOVE, before)):
        root.put("boot/firmware/config.txt", "")
        root.ok(*arguments)
        assert root.files() == wanted


def test_a_command_that_passes_nothing_on_is_noticed(tmp_path):
    root = BoneDebian(tmp_path)
    root.put("usr/sbin/flash-kernel", "#!/bin/sh\n", 0o755)
    status, said = root.setup(*FIRST)
    assert status == 1 and "did not put the panel into" in said
