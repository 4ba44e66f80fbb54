# SPDX-License-Identifier: GPL-2.0-only

SUMMARY = "DRM drivers for Kyocera TFT and STN panels"
DESCRIPTION = "The kernel modules panel-kyocera and kyocera-stn-dpi, for Linux 6.1 or later."

require kyocera-panels.inc

SRC_URI += "file://Kbuild;subdir=${BP}"

inherit features_check module

# This feature adds the options that the modules need to the kernel.
REQUIRED_MACHINE_FEATURES = "kyocera-panel"

EXTRA_OEMAKE += "-C ${STAGING_KERNEL_DIR} M=${S}"
MAKE_TARGETS = "modules"
