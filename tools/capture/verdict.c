// SPDX-License-Identifier: GPL-2.0-only
/*
 * An interval between two sampled edges can be wrong by up to one sample period, either way. A
 * rule passes only if it holds throughout that range, and fails only if it holds nowhere in
 * it. Otherwise the result is "unsure".
 */

#include "verdict.h"

static const char * const result_names[] = { "pass", "unjudged", "unsure", "fail" };
static const char * const result_marks[] = { "ok", "-", "?", "FAIL" };

static bool is_time(const struct limit *l)
{
	return !strcmp(l->unit, "ns") || !strcmp(l->unit, "ms") || !strcmp(l->unit, "Hz");
}

static double in_unit(const struct limit *l, s64 measured)
{
	if (!strcmp(l->unit, "Hz"))
		return (double)PS_PER_S / MAX(measured, 1);
	if (!strcmp(l->unit, "ns"))
		return (double)measured / PS_PER_NS;
	if (!strcmp(l->unit, "ms"))
		return (double)measured / PS_PER_MS;
	if (!strcmp(l->unit, "%"))
		return measured / 100.0;

	return measured;
}

struct finding {
	enum result result;
	double value, margin;
	s64 ps;
};

static struct finding weigh(const struct limit *l, s64 measured, s64 slack, s64 ps)
{
	double one = in_unit(l, measured - slack), other = in_unit(l, measured + slack);
	double least = fmin(one, other), most = fmax(one, other), value = in_unit(l, measured);
	struct finding f = { UNSURE, value, fmin(value - l->least, l->most - value), ps };

	if (least >= l->least && most <= l->most)
		f.result = PASSED;
	else if (!l->aliased && (slack ? most <= l->least || least >= l->most : true))
		f.result = FAILED;

	return f;
}

/* The first line that a rule needs and the capture lacks. */
static const char *lacking(const struct verdict *v, u64 needs)
{
	enum line line;

	for (line = 0; line < NUM_LINES; line++)
		if (needs & NEEDS(line) && !v->probes->bit[line])
			return line_name(v->probes->desc, line);

	if (needs & NEEDS_DATA && !probes_mask(v->probes, DATA, NUM_LINES))
		return "a data line";

	return NULL;
}

static void put_number(struct json_object *object, const char *key, double value)
{
	char text[32];

	snprintf(text, sizeof(text), "%.12g", value);
	json_object_object_add(object, key, isfinite(value) ?
			       need(json_object_new_double_s(value, text)) : NULL);
}

static void print_finding(const struct limit *l, const struct finding *f)
{
	printf("%.7g%s%s (", f->value, *l->unit ? " " : "", l->unit);
	if (l->least == l->most)
		printf("exactly %.7g", l->least);
	else if (isinf(l->most))
		printf("at least %.7g", l->least);
	else if (isinf(l->least))
		printf("at most %.7g", l->most);
	else
		printf("%.7g to %.7g", l->least, l->most);
	printf(") at %.9f s", (double)f->ps / PS_PER_S);
}

void judge(struct verdict *v, const struct limit *l, const struct measure *m)
{
	struct json_object *line = append_object(v->lines);
	s64 slack = l->slack + is_time(l) * v->tick;
	struct finding f = weigh(l, m->low, slack, m->low_ps);
	struct finding other = weigh(l, m->high, slack, m->high_ps);
	const char *missing = lacking(v, l->needs);
	bool measured = m->seen && !missing;
	char why[96] = "";

	if (other.result > f.result || (other.result == f.result && other.margin < f.margin))
		f = other;
	if (!measured)
		f = (struct finding) { missing || l->optional ? UNJUDGED : UNSURE, NAN };

	if (missing)
		snprintf(why, sizeof(why), "not judged without %s", missing);
	else if (!measured)
		snprintf(why, sizeof(why), "not judged: the capture has none%s",
			 l->optional ? "" : " while the panel is on");
	else if (f.result == UNSURE)
		snprintf(why, sizeof(why), "the sample rate is too low to tell, at %.4g ns a sample",
			 (double)v->tick / PS_PER_NS);

	v->counts[f.result]++;
	put_text(line, "name", l->name);
	put_number(line, "value", f.value);
	put_text(line, "unit", l->unit);
	put_number(line, "min", l->least);
	put_number(line, "max", l->most);
	put_number(line, "time_s", measured ? (double)f.ps / PS_PER_S : NAN);
	put_text(line, "result", result_names[f.result]);
	put_bool(line, "pass", f.result == PASSED);
	put_text(line, "why", *why ? why : NULL);
	if (!v->text)
		return;

	printf("%-4s %s: ", result_marks[f.result], l->name);
	if (measured)
		print_finding(l, &f);
	printf("%s%s\n", measured && *why ? "; " : "", why);
}

enum status verdict_end(const struct verdict *v, struct json_object *report)
{
	const unsigned int *n = v->counts;
	enum result result = n[FAILED] ? FAILED : n[UNSURE] || !n[PASSED] ? UNSURE : PASSED;

	put_text(report, "result", result_names[result]);
	put_bool(report, "pass", result == PASSED);
	if (v->text)
		printf("%s: %s (%u ok, %u failed, %u cannot be told, %u not judged)\n",
		       v->probes->desc->part,
		       result == PASSED ? "PASS" : result == FAILED ? "FAIL" : "CANNOT TELL",
		       n[PASSED], n[FAILED], n[UNSURE], n[UNJUDGED]);

	return result == PASSED ? STATUS_OK : STATUS_FAILED;
}
