# SPDX-License-Identifier: GPL-2.0-only

# In a kernel tree, older kernels give $(src) relative to the source.
kyo-src := $(firstword $(wildcard $(src)/compat.mk $(srctree)/$(src)/compat.mk))
include $(kyo-src)
ccflags-y += $(kyo-features) -I$(dir $(kyo-src))

obj-$(CONFIG_DRM_PANEL_KYOCERA) += panel-kyocera.o
panel-kyocera-y := \
	$(addprefix core/, cadence.o describe.o order.o panel-settings.o panels.o timing.o) \
	$(addprefix panel/, board.o contrast.o direct.o drv.o events.o foreign.o health.o \
		lifetime.o power.o supervisor.o sysfs.o)

obj-$(CONFIG_DRM_KYOCERA_STN_DPI) += kyocera-stn-dpi.o
kyocera-stn-dpi-y := \
	$(addprefix core/, carrier.o dither.o encode.o pack.o ranks.o scene.o search.o \
		spread.o stn-settings.o) \
	$(addprefix stn/, config.o drv.o foreign.o pump.o) \
	$(addprefix stn/carrier/, bridge.o plan.o port.o) \
	$(addprefix stn/display/, buffer.o kms.o picture.o vblank.o)
kyocera-stn-dpi-$(CONFIG_DRM_FBDEV_EMULATION) += stn/display/fbdev.o
kyocera-stn-dpi-$(CONFIG_KERNEL_MODE_NEON) += core/neon-$(SRCARCH).o
