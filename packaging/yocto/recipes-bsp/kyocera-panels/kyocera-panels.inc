# SPDX-License-Identifier: GPL-2.0-only

SECTION = "kernel"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://LICENSE;md5=b234ee4d69f5fce4486a80fdaf4a4263"

# The source is the checkout that holds this layer.
KYOCERA_PANELS_CHECKOUT := "${@os.path.realpath(d.expand('${THISDIR}/../../../..'))}"

def kyocera_panels_version(d):
    changelog = d.expand("${KYOCERA_PANELS_CHECKOUT}/debian/changelog")
    bb.parse.mark_dependency(d, changelog)
    with open(changelog) as file:
        return file.readline().split()[1].strip("()")

PV := "${@kyocera_panels_version(d)}"

# With subdir=${BP}, each file arrives in the default ${S}, which differs between releases.
FILESEXTRAPATHS:prepend := "${KYOCERA_PANELS_CHECKOUT}:"
SRC_URI = "\
    file://LICENSE;subdir=${BP} \
    file://drivers;subdir=${BP} \
"
