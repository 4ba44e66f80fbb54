# SPDX-License-Identifier: GPL-2.0-only
# Out of tree there is no Kconfig to ask: build both modules.

export CONFIG_DRM_PANEL_KYOCERA := m
export CONFIG_DRM_KYOCERA_STN_DPI := m

obj-m += drivers/
