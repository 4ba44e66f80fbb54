# SPDX-License-Identifier: GPL-2.0-only
"""Builds the Debian packages from a copy of the checkout, into build/deb."""
import shutil
import sys

from .host import BUILD, ROOT, Failed, cached, digest, run

LEFT_OUT = shutil.ignore_patterns(".*", "build", "__pycache__", "*.o", "*.ko",
                                  "*.mod", "*.mod.c", "modules.order",
                                  "Module.symvers")
RELEASE = "ae7b0ae"


def _package(source):
    run("dpkg-buildpackage", "--no-sign", "--build=binary", cwd=source)
    shutil.rmtree(source)


def build_released():
    def make(path):
        run("git", "archive", "--prefix=source/", "-o", path / "source.tar", RELEASE, cwd=ROOT)
        run("tar", "-xf", "source.tar", cwd=path)
        _package(path / "source")

    return cached(BUILD / "deb-released", "building the released packages", make, RELEASE)


def build():
    def make(path):
        shutil.copytree(ROOT, path / "source", ignore=LEFT_OUT)
        _package(path / "source")

    inputs = [ROOT / "Makefile", ROOT / "Kbuild", ROOT / "README.md"] + sorted(
        file for folder in ("Documentation", "debian", "drivers", "dts",
                            "packaging", "tests/pattern")
        for file in (ROOT / folder).rglob("*") if file.is_file())
    return cached(BUILD / "deb", "building the packages", make,
                  digest(*inputs))


if __name__ == "__main__":
    try:
        for package in sorted(build().glob("*.deb")):
            print(package.relative_to(ROOT))
    except Failed as error:
        sys.exit(str(error))
