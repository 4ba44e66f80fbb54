# SPDX-License-Identifier: GPL-2.0-only
# Adds the configuration fragment to the kernel of a machine with the feature "kyocera-panel".
# The name of this file also matches recipes that are not kernels, such as linux-firmware.

KYOCERA_PANELS_PACKAGING := "${@os.path.realpath(d.expand('${THISDIR}/../../..'))}"

# An assignment to SRC_URI would change the signatures of all those recipes, for every machine.
python () {
    if not bb.data.inherits_class("kernel", d):
        return
    if bb.utils.contains("MACHINE_FEATURES", "kyocera-panel", True, False, d):
        d.prependVar("FILESEXTRAPATHS", "${KYOCERA_PANELS_PACKAGING}:")
        d.appendVar("SRC_URI", " file://kyocera-panels.cfg")
}
