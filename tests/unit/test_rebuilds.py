# SPDX-License-Identifier: GPL-2.0-only
"""make never ships the programs of another compiler, and names those that it leaves out.

The Makefiles are the real ones. Every C file is one line long, so that a build takes no time.
"""
import os
import shutil

import pytest

from board import product
from board.host import ROOT, Failed, run
from board.kernels import CROSS
from checks import slow

PROGRAMS = ("pattern", "setup", "overlay", "capture")
ARM = f"CROSS_COMPILE={CROSS['arm']}"
MACHINES = {40: "arm", 62: "x86"}
# It has every library but those in $WITHOUT, and needs no flags but those in $EXTRA.
PKG_CONFIG = """#!/bin/sh
case $1 in
--exists) case " $WITHOUT " in *" ${2%% *} "*) exit 1 ;; esac ;;
--cflags) echo "$EXTRA" ;;
esac
"""


class Checkout:
    def __init__(self, top):
        self.top = top
        product.copy_sources(top, "Makefile", "debian/changelog", "dts/Makefile",
                             "tools/common/program.mk")
        shutil.copytree(ROOT / "packaging", top / "packaging")
        for folder, mains in (("tests/pattern", ["main"]), ("tools/capture", ["main"]),
                              ("tools/setup", ["setup", "overlay"])):
            product.copy_sources(top, f"{folder}/Makefile")
            for file in (*ROOT.glob(f"{folder}/*.1"), *ROOT.glob(f"{folder}/*.bash")):
                shutil.copy(file, top / folder)
            for name in mains:
                (top / folder / f"{name}.c").write_text("int main(void) { return 0; }\n")
        (top / "tools/common/fail.c").write_text("int failed;\n")
        (top / "dts/empty.dtso").write_text("/dts-v1/; / { };\n")
        for name in ("pkg-config", CROSS["arm"] + "pkg-config"):
            self.script(name, PKG_CONFIG)

    def script(self, name, text):
        (self.top / name).write_text(text)
        (self.top / name).chmod(0o755)

    def make(self, *arguments, **environment):
        return run("make", "borrowed=", f"DESTDIR={self.top}/root", *arguments, cwd=self.top,
                   env={"PATH": f"{self.top}:{os.environ['PATH']}", **environment})

    def machines(self, folder):
        """The CPU of each of the programs under a folder."""
        return {name: MACHINES[file.read_bytes()[18]] for name in PROGRAMS
                for file in (self.top / folder).rglob(f"kyocera-{name}")
                if file.read_bytes().startswith(b"\x7fELF")}


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path)


def test_a_cross_build_over_a_native_one(checkout):
    """The target has no libfdt, so only one of the programs can be built for it."""
    assert "Left out" not in checkout.make("tools")
    assert checkout.machines("build") == dict.fromkeys(PROGRAMS, "x86")

    assert checkout.make("-s", "tools", ARM, WITHOUT="libzip").splitlines() == [
        "Left out: 'make setup' cannot build kyocera-setup and kyocera-overlay without libfdt. "
        "On Debian, install pkgconf libjson-c-dev libfdt-dev.",
        "Left out: 'make capture' cannot build kyocera-capture without libzip, libfdt. "
        "On Debian, install pkgconf libzip-dev libpng-dev libjson-c-dev libfdt-dev."]
    assert checkout.machines("build") == {"pattern": "arm"}

    # As with sudo, which hands on no variable.
    assert "kyocera-capture without libzip, libfdt." in checkout.make("install-tools")
    assert checkout.machines("root") == {"pattern": "arm"}

    (checkout.top / "tools/common/fail.c").write_text("int edited;\n")
    with pytest.raises(Failed, match="built with another compiler.*Give make those variables"):
        checkout.make("install-tools")
    assert checkout.machines("build") == {"pattern": "arm"}

    checkout.make("tools")
    assert checkout.machines("build") == dict.fromkeys(PROGRAMS, "x86")
    checkout.make("install-pattern", ARM)
    assert checkout.machines("root") == {"pattern": "arm"}


@pytest.mark.parametrize("variables", [slow([]), slow(["PKG_CONFIG=false"])], ids=str)
def test_an_install_builds_with_libraries_that_came_later(checkout, variables):
    checkout.make("all", "parts=", *variables, WITHOUT="json-c")
    checkout.make("install-tools", EXTRA="-I/opt")
    assert checkout.machines("root") == dict.fromkeys(PROGRAMS, "x86")


@pytest.mark.parametrize("variables,environment", [
    (["""CPPFLAGS=-DTEXT='"a, b#c  \\n"'"""], {}), slow(["CFLAGS=-O1"], {}),
    slow([], {"CFLAGS": "-O1"}), slow(["LDFLAGS=-Wl,-z,now"], {}), slow(["CC=gcc -fno-common"], {}),
    slow([], {"EXTRA": "-I/opt"}), slow([], {"CPATH": "/usr"})
], ids=["quoted", "CFLAGS", "environment", "LDFLAGS", "CC", "pkg-config", "CPATH"])
def test_any_other_flag_rebuilds_once(checkout, variables, environment):
    checkout.make("pattern")
    assert checkout.make("pattern", *variables, **environment).count(" -o ") == 3
    assert " -o " not in checkout.make("pattern", *variables, **environment)


def test_another_compiler_of_the_same_name_rebuilds(checkout):
    checkout.make("pattern")
    checkout.script("gcc", f'#!/bin/sh\nexec {CROSS["arm"]}gcc "$@"\n')
    checkout.make("pattern")
    assert checkout.machines("build") == {"pattern": "arm"}


@pytest.mark.parametrize("variable,lacking", [
    ("PKG_CONFIG=absent", "absent"), ("CC=absent", "the compiler absent"),
    ("WITHOUT=libdrm json-c", "libdrm >= 2.4.114, json-c")])
def test_what_is_lacking_is_named(checkout, variable, lacking):
    with pytest.raises(Failed, match=f"cannot build kyocera-pattern without {lacking}. On Debian"):
        checkout.make("tools", variable)
