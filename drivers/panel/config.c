// SPDX-License-Identifier: GPL-2.0-only
/* Reads the board's choices from the device tree and holds them to the datasheet. */

#include "config.h"
#include "core/describe.h"
#include "include/bus.h"
#include "include/property.h"
#include "include/unread.h"
#include "timings.h"

/* What one reading of the tree works on. */
struct kyo_parse {
	struct device *dev;
	struct kyo_config *config;
	struct kyo_panel *panel;
	struct kyo_board *board;
};

static const char * const kyo_stn_properties[] = {
	"enable-gpios", "vcont-supply", "pwms", "io-channels", "kyo,vcont-microvolt",
	"kyo,vcont-full-scale-microvolt", "kyo,vcont-temperature-table", "kyo,thermal-zone",
	"kyo,temperature-poll-ms", "kyo,disp-rest-ms", "kyo,alternate-bytes",
	"kyo,vcont-on-delay-ms", "kyo,disp-on-delay-ms", "kyo,disp-off-delay-ms",
	"kyo,vcont-off-delay-ms", NULL
};

static const char * const kyo_tft_properties[] = {
	"kyo,rl-gpios", "kyo,ud-gpios", "kyo,vq-gpios", "flip-horizontal", "flip-vertical",
	"kyo,bus-format", NULL
};

static const char * const kyo_common_properties[] = {
	"power-supply", "backlight", "pinctrl-", "rotation", "panel-timing", "display-timings",
	"width-mm", "height-mm", "io-channel-names", "kyo,bus-enable-gpios",
	"kyo,vdd-on-delay-ms", "kyo,signals-on-delay-ms", "kyo,backlight-off-delay-ms",
	"kyo,signals-off-delay-ms", "kyo,power-fail-gpios", NULL
};

void kyo_config_defaults(struct kyo_config *c, struct kyo_panel *panel)
{
	const struct kyo_desc *desc = panel->desc;

	kyo_waits_default(desc, &c->waits);
	c->rest_ms = desc->stn ? desc->stn->rest_ms : 0;

	panel->timing = desc->timing;
}

static int kyo_config_kind(struct kyo_parse *p)
{
	const struct kyo_desc *desc = p->panel->desc;
	const char * const *name = desc->stn ? kyo_tft_properties : kyo_stn_properties;
	bool generic_tft = desc->tft && desc->tft->by_fields;

	for (; *name; name++)
		if (device_property_present(p->dev, *name) &&
		    !(generic_tft && kyo_name_in(*name, kyo_generic_tft_properties)))
			return dev_err_probe(p->dev, -EINVAL,
					     "%s is for %s panels, and %s is not one\n",
					     *name, desc->stn ? "TFT" : "STN", desc->part);

	/* Ungated, it would keep VDD with no signals, and that alone drives this glass. */
	if (desc->stn && kyo_step_drive(desc) == KYO_VDD && !kyo_board_gated(p->board))
		return dev_err_probe(p->dev, -EINVAL,
				     "kyo,no-disp with kyo,own-bias needs kyo,bus-enable-gpios or the pin states\n");

	p->panel->alternate_bytes = device_property_present(p->dev, "kyo,alternate-bytes");
	if (p->panel->alternate_bytes && !kyo_stn_odd_even(desc->stn))
		return dev_err_probe(p->dev, -EINVAL,
				     "kyo,alternate-bytes needs an odd/even bus, which %s lacks\n",
				     desc->part);

	return 0;
}

static int kyo_config_supply(struct kyo_parse *p)
{
	const struct kyo_supply *legal = p->panel->desc->supplies;
	int uv = kyo_board_vdd_uv(p->board);

	if (!uv) {
		dev_warn(p->dev, "power-supply does not give its voltage; assuming %u to %u uV\n",
			 legal->uv.min, legal->uv.max);
		p->panel->supply = legal;
		return 0;
	}

	p->config->vdd_uv = uv;
	p->panel->supply = kyo_supply_at(p->panel->desc, uv);
	if (p->panel->supply)
		return 0;

	if (legal[1].uv.max)
		return dev_err_probe(p->dev, -EINVAL,
				     "power-supply is %d uV, allowed: %u to %u or %u to %u\n", uv,
				     legal[0].uv.min, legal[0].uv.max,
				     legal[1].uv.min, legal[1].uv.max);

	return dev_err_probe(p->dev, -EINVAL, "power-supply is %d uV, allowed: %u to %u\n",
			     uv, legal->uv.min, legal->uv.max);
}

static int kyo_config_delay(struct kyo_parse *p, enum kyo_step step, bool on)
{
	struct kyo_range legal = kyo_wait_range(p->panel->desc, &p->panel->timing, step, on);
	struct kyo_waits *waits = &p->config->waits;
	u32 *ms = on ? &waits->on_ms[step] : &waits->off_ms[step];

	if (!legal.max)
		return 0;

	*ms = max(*ms, legal.min);

	return kyo_read_u32(p->dev, kyo_step_delay(step, on), legal.min, legal.max, ms);
}

static int kyo_config_delays(struct kyo_parse *p)
{
	struct kyo_config *c = p->config;
	enum kyo_step step;
	int ret;

	for (step = KYO_VDD; step < KYO_NUM_STEPS; step++) {
		ret = kyo_config_delay(p, step, true) ?: kyo_config_delay(p, step, false);
		if (ret)
			return ret;
	}

	return kyo_read_u32(p->dev, "kyo,disp-rest-ms", c->rest_ms, KYO_REST_MAX_MS, &c->rest_ms);
}

static int kyo_config_scan(struct kyo_parse *p)
{
	bool flip_x = device_property_present(p->dev, "flip-horizontal");
	bool flip_y = device_property_present(p->dev, "flip-vertical");
	bool has_rl = kyo_board_has_scan(p->board, KYO_PIN_RL);
	bool has_ud = kyo_board_has_scan(p->board, KYO_PIN_UD);
	struct kyo_config *c = p->config;
	u32 degrees = 0;

	if (of_drm_get_panel_orientation(p->dev->of_node, &c->orientation)) {
		device_property_read_u32(p->dev, "rotation", &degrees);
		return dev_err_probe(p->dev, -EINVAL, "rotation is %u, allowed: 0, 90, 180, 270\n",
				     degrees);
	}
	if (flip_x && !has_rl)
		return dev_err_probe(p->dev, -EINVAL, "flip-horizontal needs kyo,rl-gpios\n");
	if (flip_y && !has_ud)
		return dev_err_probe(p->dev, -EINVAL, "flip-vertical needs kyo,ud-gpios\n");

	/* The panel turns the picture for nothing, so user space need not. */
	if (c->orientation == DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP && has_rl && has_ud) {
		c->orientation = DRM_MODE_PANEL_ORIENTATION_NORMAL;
		flip_x = !flip_x;
		flip_y = !flip_y;
	}

	/* Section 7-1. */
	kyo_board_choose_scan(p->board, KYO_PIN_RL, flip_x);
	kyo_board_choose_scan(p->board, KYO_PIN_UD, flip_y != p->panel->desc->ud_normal_high);
	kyo_board_choose_scan(p->board, KYO_PIN_VQ, true);

	return 0;
}

static int kyo_config_bus(struct kyo_parse *p)
{
	const struct kyo_bus_format *format;

	/* No media bus code describes an STN's stream of dots. */
	p->config->bus_format = MEDIA_BUS_FMT_FIXED;
	p->config->bpc = 1;
	if (p->panel->desc->stn)
		return 0;

	format = kyo_bus_format_get(p->dev, "rgb666");
	if (!format)
		return -EINVAL;
	p->config->bus_format = format->code;
	/* A wider bus gives the table's TFTs no more. */
	p->config->bpc = p->panel->desc->tft->by_fields && format->lanes == 0xffffff ? 8 :
			 KYO_TFT_BITS;

	return 0;
}

static void kyo_config_warn_unread(struct kyo_parse *p)
{
	static const char * const generic[] = { "kyo,vdd-range-microvolt", NULL };
	const char * const *known[] = {
		kyo_common_properties, kyo_stn_properties, kyo_tft_properties, NULL, NULL, NULL
	};

	if (!device_get_match_data(p->dev)) {
		known[3] = generic;
		known[4] = p->panel->desc->stn ? kyo_generic_stn_properties :
						 kyo_generic_tft_properties;
	}
	kyo_warn_unread(p->dev, known);
}

/* Fills in @c and the rest of @panel, and tells @board the levels of its scan pins. */
int kyo_config_parse(struct kyo_config *c, struct kyo_panel *panel, struct kyo_board *board)
{
	struct kyo_parse *p = &(struct kyo_parse) { panel->base.dev, c, panel, board };

	kyo_config_warn_unread(p);

	return kyo_config_kind(p) ?: kyo_config_supply(p) ?:
	       kyo_timings_read(p->dev, panel, &c->bus_flags) ?: kyo_config_delays(p) ?:
	       kyo_config_scan(p) ?: kyo_config_bus(p);
}
