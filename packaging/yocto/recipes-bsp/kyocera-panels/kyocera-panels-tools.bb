# SPDX-License-Identifier: GPL-2.0-only

SUMMARY = "Programs and overlays for Kyocera TFT and STN panels"
DESCRIPTION = "kyocera-pattern, kyocera-setup, kyocera-overlay, the overlays, and the services \
               that restore the saved settings and keep the hours of the backlight tube."

require kyocera-panels.inc

DEPENDS += "dtc dtc-native json-c libdrm libpng"

SRC_URI += "\
    file://Makefile;subdir=${BP} \
    file://debian/changelog;subdir=${BP} \
    file://dts;subdir=${BP} \
    file://packaging;subdir=${BP} \
    file://tests/pattern;subdir=${BP} \
    file://tools;subdir=${BP} \
"

inherit bash-completion pkgconfig update-rc.d

# libzip is in meta-oe.
PACKAGECONFIG ??= ""
PACKAGECONFIG[capture] = "capture,,libzip"

# Naming each part makes a missing library an error.
KYOCERA_PANELS_PARTS = "pattern setup overlays ${PACKAGECONFIG_CONFARGS}"

do_compile() {
    oe_runmake ${KYOCERA_PANELS_PARTS}
}

do_install() {
    for part in ${KYOCERA_PANELS_PARTS}; do
        oe_runmake DESTDIR=${D} PREFIX=${prefix} install-$part
    done

    # Under systemd, the udev rule starts the units that do this script's work.
    if ${@bb.utils.contains('DISTRO_FEATURES', 'sysvinit', 'true', 'false', d)}; then
        install -D -m 0755 ${S}/packaging/kyocera-panels.init ${D}${INIT_D_DIR}/kyocera-panels
    fi
}

INITSCRIPT_NAME = "kyocera-panels"
INITSCRIPT_PARAMS = "defaults 15"

FILES:${PN} += "\
    ${datadir}/X11 \
    ${datadir}/kyocera-panels \
    ${nonarch_libdir}/systemd \
    ${nonarch_libdir}/udev \
"
