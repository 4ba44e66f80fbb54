# SPDX-License-Identifier: GPL-2.0-only
"""dt-schema, over our bindings and the kernel's that they refer to."""
import functools
import shutil

from .host import BUILD, ROOT, cached, digest, run
from .kernels import MAIN, source

BINDINGS = sorted(ROOT.glob("dt-bindings/**/*.yaml"))
BORROWED = ("display/panel/panel-common.yaml",
            "display/panel/panel-timing.yaml",
            "display/panel/display-timings.yaml")


@functools.cache
def processed():
    def build(path):
        shutil.copytree(ROOT / "dt-bindings", path / "bindings")
        for name in BORROWED:
            shutil.copy(source(MAIN) / "Documentation/devicetree/bindings"
                        / name, path / "bindings" / name)
        output = run("dt-mk-schema", "-j", "-o", path / "schema.json",
                     path / "bindings")
        assert not output, output

    return cached(BUILD / "schema", "processing the bindings", build,
                  digest(*BINDINGS))


def complaints(*trees):
    """What our bindings say against the trees."""
    output = run("dt-validate", "-s", processed() / "schema.json", "-l", "kyo,",
                 *trees)
    return [line for line in output.splitlines()
            if line.split(": ")[1:2] in (["panel"], ["stn-controller"])]
