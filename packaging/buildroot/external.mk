# SPDX-License-Identifier: GPL-2.0-only

include $(BR2_EXTERNAL_KYOCERA_PANELS_PATH)/package/kyocera-panels/kyocera-panels.mk
