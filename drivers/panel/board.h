/* SPDX-License-Identifier: GPL-2.0-only */
/* What the board has wired to the panel, and its switches. */

#ifndef KYO_PANEL_BOARD_H
#define KYO_PANEL_BOARD_H

#include <linux/device.h>
#include <linux/notifier.h>
#include <linux/regulator/consumer.h>
#include <linux/seq_file.h>

#include "core/panel-settings.h"

/* A regulator as a plain switch. */

/* *@held keeps the regulator's count balanced, however often it is asked. */
static inline int kyo_supply_hold(struct regulator *supply, bool *held, bool on)
{
	int ret;

	if (on == *held)
		return 0;

	ret = on ? regulator_enable(supply) : regulator_disable(supply);
	if (!ret)
		*held = on;

	return ret;
}

/* A regulator goes off only for a user who has switched it on. @supply may be NULL. */
static inline int kyo_supply_adopt(struct regulator *supply, bool *held)
{
	return supply ? kyo_supply_hold(supply, held, regulator_is_enabled(supply) > 0) : 0;
}

/* Keeps VDD on while no driver has the panel. */

int kyo_keeper_appoint(struct device *panel);
void kyo_keeper_dismiss(struct device *panel);

/* Each part is NULL if the board lacks it, or if the probe has failed to get it. */
struct kyo_board {
	struct device *dev;
	const struct kyo_panel_settings *settings;
	struct regulator *vdd;
	struct regulator *vlcd;
	bool vdd_held, vlcd_held;
	struct gpio_desc *disp;
	bool disp_may_sleep;
	struct gpio_desc *reset;
	struct gpio_desc *gate;
	struct gpio_desc *scan[KYO_NUM_SCAN_PINS];
	struct pinctrl *pinctrl;
	struct pinctrl_state *pins_parked;
	struct pinctrl_state *pins_active;
	struct backlight_device *backlight;
};

/* These change no level: the boot loader may have left the panel lit. */
int kyo_board_get_vdd(struct kyo_board *board);
int kyo_board_get_reset(struct kyo_board *board);
int kyo_board_get_signals(struct kyo_board *board);
int kyo_board_get_vlcd(struct kyo_board *board);
int kyo_board_get_disp(struct kyo_board *board);
int kyo_board_get_backlight(struct kyo_board *board);

void kyo_board_leave_vdd_on(struct kyo_board *board);
int kyo_board_watch_vdd(struct kyo_board *board, struct notifier_block *nb);
int kyo_board_vdd_uv(const struct kyo_board *board);
bool kyo_board_vdd_is_on(const struct kyo_board *board);
bool kyo_board_vdd_from_boot(const struct kyo_board *board);
bool kyo_board_vlcd_is_on(const struct kyo_board *board);
void kyo_board_show(const struct kyo_board *board, struct seq_file *s);

/* Off is safe in any state, so it also undoes a half-finished attempt at on. */
int kyo_board_set_vdd(struct kyo_board *board, bool on);
int kyo_board_set_reset(struct kyo_board *board, bool held);
int kyo_board_set_signals(struct kyo_board *board, bool on);
int kyo_board_set_vlcd(struct kyo_board *board, bool on);
int kyo_board_set_disp(struct kyo_board *board, bool on);
int kyo_board_set_backlight(struct kyo_board *board, bool on);
void kyo_board_drop_disp_atomic(struct kyo_board *board);
void kyo_board_drop_disp_in_panic(struct kyo_board *board);

/* True if the driver, and not only the controller, can stop the signals. */
static inline bool kyo_board_gated(const struct kyo_board *board)
{
	return board->gate || board->pins_active;
}

#endif
