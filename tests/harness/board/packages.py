# SPDX-License-Identifier: GPL-2.0-only
"""Builds the Debian packages from a copy of the checkout, into build/deb."""
import os
import shutil
import sys

from . import product
from .host import BUILD, ROOT, Failed, cached, digest, run

LEFT_OUT = shutil.ignore_patterns(".*", "build", "__pycache__", "*.o", "*.ko",
                                  "*.mod", "*.mod.c", "modules.order",
                                  "Module.symvers")
# The commit of each released version.
RELEASES = {"1.0.0": "ae7b0ae", "1.1.0": "416e710", "1.2.0": "30a472f"}


def _package(source, arm):
    """For the ARM guest, it is built across, against the libraries in the sysroot."""
    environment, flags = dict(os.environ), []
    if arm:
        root, libraries = product.sysroot(), product.guest_libraries()
        (source / "debian/shlibs.local").write_text(
            "libc 6 libc6\nlibm 6 libc6\nld-linux-armhf 3 libc6\nlibgcc_s 1 libgcc-s1\n"
            "libdrm 2 libdrm2\nlibfdt 1 libfdt1\nlibzip 4 libzip4\n"
            "libpng16 16 libpng16-16\nlibjson-c 5 libjson-c5\n")
        tool = source.parent / "bin/arm-linux-gnueabihf-pkg-config"
        tool.parent.mkdir()
        tool.write_text(f'#!/bin/sh\nPKG_CONFIG_SYSROOT_DIR="{root}" '
                        f'PKG_CONFIG_LIBDIR="{libraries[0]}/pkgconfig" exec pkg-config "$@"\n')
        tool.chmod(0o755)
        with open(source / "debian/rules", "a") as rules:
            print("\noverride_dh_shlibdeps:\n\tdh_shlibdeps -l" + ":".join(libraries), file=rules)
        flags = ["--host-arch=armhf", "--no-check-builddeps"]
        environment.update(
            PATH=f"{tool.parent}:{environment['PATH']}", DEB_BUILD_OPTIONS="noautodbgsym",
            DEB_CPPFLAGS_APPEND=f"-idirafter{root}/usr/include",
            DEB_LDFLAGS_APPEND=" ".join(f"-L{each} -Wl,-rpath-link,{each}" for each in libraries))
    run("dpkg-buildpackage", "--no-sign", "--build=binary", *flags, cwd=source, env=environment)
    shutil.rmtree(source)


def build_released(release, arm=False):
    def make(path):
        run("git", "archive", "--prefix=source/", "-o", path / "source.tar", release, cwd=ROOT)
        run("tar", "-xf", "source.tar", cwd=path)
        _package(path / "source", arm)

    return cached(BUILD / f"deb-{release}{'-arm' * arm}", "building the released packages", make)


def build(arm=False):
    def make(path):
        shutil.copytree(ROOT, path / "source", ignore=LEFT_OUT)
        _package(path / "source", arm)

    inputs = [ROOT / "Makefile", ROOT / "Kbuild", ROOT / "README.md"] + sorted(
        file for folder in ("Documentation", "debian", "drivers", "dts", "packaging",
                            "tools", "tests/pattern")
        for file in (ROOT / folder).rglob("*") if file.is_file())
    return cached(BUILD / f"deb{'-arm' * arm}", "building the packages", make, digest(*inputs))


if __name__ == "__main__":
    try:
        for package in sorted(build().glob("*.deb")):
            print(package.relative_to(ROOT))
    except Failed as error:
        sys.exit(str(error))
