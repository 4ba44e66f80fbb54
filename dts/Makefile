# SPDX-License-Identifier: GPL-2.0-only
# Builds the overlays into $(O).

O ?= ../build/dts
DTC ?= dtc

# These dtc checks give false warnings for an overlay and its parameters. The tests check the
# merged tree instead.
quiet_checks := -Wno-graph_port -Wno-graph_endpoint -Wno-gpios_property -Wno-unit_address_vs_reg \
	-Wno-label_is_string

all: $(patsubst %.dtso,$(O)/%.dtbo,$(wildcard *.dtso))

$(O)/%.dtbo: %.dtso $(wildcard include/*)
	@mkdir -p $(O)
	$(CPP) -nostdinc -undef -x assembler-with-cpp -o $(O)/.$*.dts $<
	$(DTC) -@ $(quiet_checks) -o $@ $(O)/.$*.dts

.PHONY: all
