/* SPDX-License-Identifier: GPL-2.0-only */
/* The regulators, GPIOs, pin states and backlight that the board has wired to the panel. */

#ifndef KYO_PANEL_BOARD_H
#define KYO_PANEL_BOARD_H

#include <linux/device.h>
#include <linux/notifier.h>
#include <linux/seq_file.h>

#include "core/panel-settings.h"

/*
 * Each pointer is NULL if the board lacks that part, or if the probe has failed to get it. The lock
 * in struct kyo_power protects the switches, except that DISP may fall at any time.
 */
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

/* These leave every pin as it is, because the boot loader may have left the panel on. */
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

/* Switching off works from any state, so it also undoes a switch-on that failed half way. */
int kyo_board_set_vdd(struct kyo_board *board, bool on);
int kyo_board_set_reset(struct kyo_board *board, bool held);
int kyo_board_set_signals(struct kyo_board *board, bool on);
int kyo_board_set_vlcd(struct kyo_board *board, bool on);
int kyo_board_set_disp(struct kyo_board *board, bool on);
int kyo_board_set_backlight(struct kyo_board *board, bool on);
void kyo_board_drop_disp_atomic(struct kyo_board *board);
void kyo_board_drop_disp_in_panic(struct kyo_board *board);

int kyo_supply_hold(struct regulator *supply, bool *held, bool on);
int kyo_supply_adopt(struct regulator *supply, bool *held);

/* Returns true if this driver can stop the signals itself, without the controller. */
static inline bool kyo_board_gated(const struct kyo_board *board)
{
	return board->gate || board->pins_active;
}

#endif
