# SPDX-License-Identifier: GPL-2.0-only
"""Builds the product and the test helpers, under build/."""
import functools
import os
import shutil

from .debian import USERLAND
from .host import BUILD, CACHE, HARNESS, JOBS, ROOT, cached, digest, run
from .kernels import CROSS, MAIN

PRODUCT = ("Kbuild", "drivers")
PARTS = "tests/harness/parts"
PARTS_SOURCES = ("drivers/compat.mk", "drivers/include/compat.h", PARTS)
MODULES = ["kyocera-stn-dpi.ko", "panel-kyocera.ko"]
CLIENTS = ("kms-fuzz", "kms-poke", "kms-scene", "fb-poke", "control-task", "touch-poke")
STRICT = "-O2 -g -Werror"
GUEST_PACKAGES = ("busybox-static", "libdrm-tests", "libdrm-dev",
                  "libpng-dev", "libjson-c-dev", "libfdt-dev", "libzip-dev")
SOURCES = (".c", ".h", ".S", ".mk", ".dtso", ".dtsi", "")


def sources(*names):
    """The source files under each name, without what a build left there."""
    found = []
    for name in names:
        path = ROOT / name
        found += [path] if path.is_file() else sorted(
            file for file in path.rglob("*")
            if file.is_file() and file.suffix in SOURCES
            and not file.name.startswith(".") and ".mod." not in file.name)
    return found


def copy_sources(target, *names):
    for file in sources(*names):
        copy = target / file.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        # An unchanged file keeps its date, so that make can pass it over.
        if not copy.exists() or copy.read_bytes() != file.read_bytes():
            shutil.copy(file, copy)


def kbuild(tree, folder, *arguments):
    """The design's plain command, at W=1; any warning is an error."""
    output = run("make", "-s", JOBS, "-C", tree, f"M={folder}", "W=1",
                 "KCFLAGS=-Werror", *arguments, "modules")
    assert "warning" not in output.lower(), output
    return sorted(folder.rglob("*.ko"))


def _modules(kernel, what, names, folder, *arguments):
    def build(path):
        copy_sources(path, *names)
        kbuild(kernel.tree, path / folder, *kernel.variables, *arguments)

    key = digest(kernel.tree / ".complete", *sources(*names))
    return sorted(cached(BUILD / f"{what}-{kernel.name}",
                         f"building the {what} for {kernel.name}", build,
                         key, keep=True).rglob("*.ko"))


def modules(kernel):
    return _modules(kernel, "modules", PRODUCT, ".")


def parts(kernel):
    return _modules(kernel, "test-parts", PARTS_SOURCES, PARTS,
                    *["TEST_SOC=m"] * (kernel.name == MAIN and kernel.series == "6.12"),
                    *["TEST_CONVERT=m"] * kernel.name.startswith("stock"))


@functools.cache
def sysroot():
    def fetch(path):
        # The cross compiler has its own libc6-dev.
        USERLAND.unpack(path, *set(USERLAND.with_dependencies(
            *GUEST_PACKAGES)) - {"libc6-dev"})
        for link in path.rglob("*.so"):
            if link.is_symlink() and link.readlink().is_absolute():
                target = path / link.readlink().relative_to("/")
                link.unlink()
                link.symlink_to(target)

    return cached(CACHE / "sysroot", "fetching the guest's packages", fetch,
                  digest(*GUEST_PACKAGES))


def _make(folder, path, *variables, **options):
    run("make", "-s", JOBS, "-C", ROOT / folder, f"O={path}", *variables, **options)


def _key(*folders):
    return digest(*sources("tools/common", "drivers/core", "debian/changelog", *folders))


@functools.cache
def _host_programs(folder):
    """With the sanitizers, so that the host's tests also check memory."""
    name = folder.rpartition("/")[2]
    # kyocera-setup frees nothing.
    flags = "-fsanitize=" + "address," * (name != "setup") + "undefined -fno-sanitize-recover"
    return cached(BUILD / "host" / name, f"building kyocera-{name}",
                  lambda path: _make(folder, path, f"CFLAGS={STRICT} {flags}"),
                  _key(folder), keep=True)


def host_pattern():
    return _host_programs("tests/pattern") / "kyocera-pattern"


def host_capture():
    return _host_programs("tools/capture") / "kyocera-capture"


def users_capture():
    """As "make capture" builds it."""
    return cached(BUILD / "host/users-capture", "building kyocera-capture",
                  lambda path: _make("tools/capture", path), _key("tools/capture"),
                  keep=True) / "kyocera-capture"


def host_setup(name="setup"):
    """It finds the overlays beside its own folder."""
    overlays()
    return _host_programs("tools/setup") / f"kyocera-{name}"


def guest_libraries():
    return [f"{sysroot()}/{top}/arm-linux-gnueabihf" for top in ("usr/lib", "lib")]


@functools.cache
def guest_programs():
    root, cross = sysroot(), CROSS["arm"]
    libraries = guest_libraries()
    link = [f"-Wl,-rpath-link,{folder}" for folder in libraries]
    include = [f"-I{root}/usr/include/libdrm", f"-I{ROOT}/drivers", f"-I{ROOT}/tests",
               f"-idirafter{root}/usr/include"]

    def build(path):
        environment = dict(os.environ, PKG_CONFIG_SYSROOT_DIR=str(root),
                           PKG_CONFIG_LIBDIR=f"{libraries[0]}/pkgconfig")
        _make("tests/pattern", path, f"CC={cross}gcc", f"CFLAGS={STRICT}",
              f"LDFLAGS={' '.join(link)}", env=environment)
        compiler = [f"{cross}gcc", "-Wall", "-D_FILE_OFFSET_BITS=64", *STRICT.split(), *include]
        for name in CLIENTS:
            run(*compiler, "-o", path / name, HARNESS / f"guest/{name}.c",
                f"{libraries[0]}/libdrm.so")
        run(*compiler, "-shared", "-fPIC", "-o", path / "draw-timer.so",
            HARNESS / "guest/draw-timer.c")

    path = cached(BUILD / "guest-programs", "building the guest's programs",
                  build, _key("tests/pattern", "tests/harness/guest", f"{PARTS}/test-gpu.h"),
                  keep=True)
    return [path / name for name in
            ("kyocera-pattern", *CLIENTS, "draw-timer.so")]


@functools.cache
def overlays():
    def build(path):
        output = run("make", "-s", "-C", ROOT / "dts", f"O={path}")
        assert not output, output

    return cached(BUILD / "host/dts", "building the overlays", build, digest(
        *sources("dts/Makefile", "dts/include"), *sorted(ROOT.glob("dts/*.dtso"))))
