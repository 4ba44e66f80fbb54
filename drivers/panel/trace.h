/* SPDX-License-Identifier: GPL-2.0-only */

#undef TRACE_SYSTEM
#define TRACE_SYSTEM panel_kyocera

#if !defined(KYOCERA_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define KYOCERA_TRACE_H

#include <linux/device.h>
#include <linux/tracepoint.h>

TRACE_EVENT(kyocera_step,
	    TP_PROTO(struct device *dev, const char *step, bool on, int error),
	    TP_ARGS(dev, step, on, error),
	    TP_STRUCT__entry(__array(char, panel, 32)
			     __array(char, step, 12)
			     __field(bool, on)
			     __field(int, error)),
	    TP_fast_assign(strscpy(__entry->panel, dev_name(dev), sizeof(__entry->panel));
			   strscpy(__entry->step, step, sizeof(__entry->step));
			   __entry->on = on;
			   __entry->error = error;),
	    TP_printk("%s %s %s error=%d", __entry->panel, __entry->step,
		      __entry->on ? "on" : "off", __entry->error));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH panel
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
