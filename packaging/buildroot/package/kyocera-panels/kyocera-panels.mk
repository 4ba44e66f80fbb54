################################################################################
#
# SPDX-License-Identifier: GPL-2.0-only
#
################################################################################

# The source is the checkout that holds this external tree. Whatever was built
# in that checkout stays out of the copy.
KYOCERA_PANELS_SITE = $(abspath $(BR2_EXTERNAL_KYOCERA_PANELS_PATH)/../..)
KYOCERA_PANELS_SITE_METHOD = local
KYOCERA_PANELS_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = \
	$(patsubst %,--exclude='%',*.o *.ko *.mod *.mod.c .*.cmd) \
	$(patsubst %,--include=/%,Kbuild LICENSE Makefile debian drivers dts packaging tests tools) \
	--exclude='/*'
KYOCERA_PANELS_LICENSE = GPL-2.0
KYOCERA_PANELS_LICENSE_FILES = LICENSE
KYOCERA_PANELS_DEPENDENCIES = host-dtc host-pkgconf dtc json-c libdrm libpng

# Naming each part makes a missing library an error.
KYOCERA_PANELS_PARTS = pattern setup overlays

ifeq ($(BR2_PACKAGE_KYOCERA_PANELS_CAPTURE),y)
KYOCERA_PANELS_DEPENDENCIES += libzip
KYOCERA_PANELS_PARTS += capture
endif

# The options of the fragment that have the value $(1). An option that the
# fragment builds in stays a module if the board's configuration has made it one.
KYOCERA_PANELS_OPTIONS = $(shell sed -n 's/^\(CONFIG_.*\)=$(1)$$/\1/p' \
	$(KYOCERA_PANELS_SITE)/packaging/kyocera-panels.cfg)

define KYOCERA_PANELS_LINUX_CONFIG_FIXUPS
	$(foreach option,$(call KYOCERA_PANELS_OPTIONS,y),
		$(call KCONFIG_ENABLE_OPT,$(option)))
	$(foreach option,$(call KYOCERA_PANELS_OPTIONS,m),
		$(call KCONFIG_SET_OPT,$(option),m))
endef

define KYOCERA_PANELS_BUILD_CMDS
	$(TARGET_MAKE_ENV) $(TARGET_CONFIGURE_OPTS) $(MAKE) -C $(@D) \
		$(KYOCERA_PANELS_PARTS)
endef

define KYOCERA_PANELS_INSTALL_TARGET_CMDS
	$(TARGET_MAKE_ENV) $(TARGET_CONFIGURE_OPTS) $(MAKE) -C $(@D) \
		DESTDIR=$(TARGET_DIR) PREFIX=/usr \
		$(addprefix install-,$(KYOCERA_PANELS_PARTS))
endef

# Under systemd, the udev rule starts the units that do this script's work.
define KYOCERA_PANELS_INSTALL_INIT_SYSV
	$(INSTALL) -D -m 0755 $(@D)/packaging/kyocera-panels.init \
		$(TARGET_DIR)/etc/init.d/S15kyocera-panels
endef

$(eval $(kernel-module))
$(eval $(generic-package))
