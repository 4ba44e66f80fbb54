// SPDX-License-Identifier: GPL-2.0-only
/* Reads the board's choices from the device tree and holds them to the datasheet. */

#include "config.h"
#include "core/describe.h"
#include "include/bus.h"
#include "include/property.h"
#include "include/unread.h"
#include "timings.h"

/* Assumption: the STN datasheets give the order, but no intervals. */
#define KYO_STEP_MS		20
#define KYO_FRAMES_MS		50
#define KYO_DELAY_MAX_MS	1000
#define KYO_REST_MAX_MS		10000
/* The TFTs' t2 (50 ms) and t3 (1 s), less room for a late wake-up. */
#define KYO_TFT_T2_MS		45
#define KYO_TFT_T3_MS		950
#define KYO_VALID_FRAMES	2

/* What one reading of the tree works on. */
struct kyo_parse {
	struct device *dev;
	struct kyo_config *config;
	struct kyo_panel *panel;
	struct kyo_board *board;
};

static const struct {
	const char *name;
	enum kyo_step step;
	bool on;
	u32 tft_max_ms;
} kyo_delays[] = {
	{ "kyo,vdd-on-delay-ms", KYO_VDD, true, KYO_TFT_T2_MS },
	{ "kyo,signals-on-delay-ms", KYO_SIGNALS, true, KYO_DELAY_MAX_MS },
	{ "kyo,vlcd-on-delay-ms", KYO_VLCD, true },
	{ "kyo,vcont-on-delay-ms", KYO_VCONT, true },
	{ "kyo,disp-on-delay-ms", KYO_DISP, true },
	{ "kyo,backlight-off-delay-ms", KYO_BACKLIGHT, false, KYO_DELAY_MAX_MS },
	{ "kyo,disp-off-delay-ms", KYO_DISP, false },
	{ "kyo,vcont-off-delay-ms", KYO_VCONT, false },
	{ "kyo,vlcd-off-delay-ms", KYO_VLCD, false },
	{ "kyo,signals-off-delay-ms", KYO_SIGNALS, false, KYO_TFT_T3_MS },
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
	"kyo,signals-off-delay-ms", NULL
};

static enum kyo_step kyo_step_before_backlight(const struct kyo_desc *desc)
{
	return desc->stn ? KYO_DISP : KYO_SIGNALS;
}

void kyo_config_defaults(struct kyo_config *c, struct kyo_panel *panel)
{
	const struct kyo_desc *desc = panel->desc;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(kyo_delays); i++) {
		u32 *ms = kyo_delays[i].on ? c->on_ms : c->off_ms;

		if (kyo_step_exists(desc, kyo_delays[i].step))
			ms[kyo_delays[i].step] = KYO_STEP_MS;
	}
	c->on_ms[kyo_step_before_backlight(desc)] = KYO_FRAMES_MS;
	c->rest_ms = desc->stn ? desc->stn->rest_ms : 0;

	panel->timing = desc->timing;
}

static int kyo_config_kind(struct kyo_parse *p)
{
	const struct kyo_desc *desc = p->panel->desc;
	const char * const *name = desc->stn ? kyo_tft_properties : kyo_stn_properties;

	for (; *name; name++)
		if (device_property_present(p->dev, *name))
			return dev_err_probe(p->dev, -EINVAL,
					     "%s is for %s panels, and %s is not one\n",
					     *name, desc->stn ? "TFT" : "STN", desc->part);

	/* Without VCONT, what would set it must not pass in silence. */
	for (name = kyo_stn_properties; *name && !kyo_has_vcont(desc); name++)
		if (strstarts(*name, "kyo,vcont-") && device_property_present(p->dev, *name))
			return dev_err_probe(p->dev, -EINVAL, "%s needs a source of VCONT\n",
					     *name);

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

static int kyo_config_delays(struct kyo_parse *p)
{
	const struct kyo_timing *t = &p->panel->timing;
	struct kyo_config *c = p->config;
	u32 *last_ms = &c->on_ms[kyo_step_before_backlight(p->panel->desc)];
	u32 frames_ms;
	unsigned int i;
	int ret;

	/* The backlight comes only after valid frames. */
	frames_ms = DIV_ROUND_UP_ULL(KYO_VALID_FRAMES * kyo_htotal(t) * kyo_vtotal(t) *
				     MSEC_PER_SEC, t->clock_hz);
	frames_ms = min_t(u32, frames_ms, KYO_DELAY_MAX_MS);
	*last_ms = max(*last_ms, frames_ms);

	for (i = 0; i < ARRAY_SIZE(kyo_delays); i++) {
		u32 *ms = (kyo_delays[i].on ? c->on_ms : c->off_ms) + kyo_delays[i].step;
		u32 max = p->panel->desc->tft ? kyo_delays[i].tft_max_ms : KYO_DELAY_MAX_MS;

		if (!kyo_step_exists(p->panel->desc, kyo_delays[i].step))
			continue;
		ret = kyo_read_u32(p->dev, kyo_delays[i].name, ms == last_ms ? frames_ms : 1,
				   max, ms);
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
	/* The table's TFTs have six bits, whatever the bus has. */
	p->config->bpc = p->panel->desc->tft->by_fields && format->lanes == 0xffffff ? 8 : 6;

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
		known[4] = p->panel->desc->stn ? kyo_generic_stn_properties : NULL;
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
