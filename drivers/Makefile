# SPDX-License-Identifier: GPL-2.0-only

# In a kernel tree, older kernels give $(src) relative to the source.
kyo-src := $(firstword $(wildcard $(src)/compat.mk $(srctree)/$(src)/compat.mk))
include $(kyo-src)
ccflags-y += $(kyo-features) -I$(dir $(kyo-src))

obj-$(CONFIG_DRM_PANEL_KYOCERA) += panel-kyocera.o
panel-kyocera-y := \
	kyocera-panels.o \
	kyocera-timing.o \
	panel-kyocera-board.o \
	panel-kyocera-config.o \
	panel-kyocera-contrast.o \
	panel-kyocera-drv.o \
	panel-kyocera-events.o \
	panel-kyocera-debugfs.o \
	panel-kyocera-power.o \
	panel-kyocera-steps.o \
	panel-kyocera-sysfs.o \
	panel-kyocera-tether.o \
	panel-kyocera-vcont.o

obj-$(CONFIG_DRM_KYOCERA_STN_DPI) += kyocera-stn-dpi.o
kyocera-stn-dpi-y := \
	kyocera-stn-bridge.o \
	kyocera-stn-carrier.o \
	kyocera-stn-config.o \
	kyocera-stn-drv.o \
	kyocera-stn-encode.o \
	kyocera-stn-guard.o \
	kyocera-stn-kms.o \
	kyocera-stn-picture.o \
	kyocera-stn-port.o \
	kyocera-stn-pump.o \
	kyocera-stn-scanout.o
kyocera-stn-dpi-$(CONFIG_KERNEL_MODE_NEON) += kyocera-stn-neon-$(SRCARCH).o
