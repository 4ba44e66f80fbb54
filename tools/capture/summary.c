// SPDX-License-Identifier: GPL-2.0-only
/*
 * A rule fails if any capture fails it. It passes if a capture passes it, and every capture that
 * cannot tell is one whose doubt that pass settles.
 */

#include <stdlib.h>

#include "summary.h"

#define LIST_BYTES	(NUM_LINES * (KYO_LINE_NAME_LEN + 2))

static const char * const result_names[] = { "pass", "unjudged", "unsure", "fail" };
static const char * const result_marks[] = { "ok", "-", "?", "FAIL" };

/* A recording that would judge the rules that are still open. */
struct recording {
	u64 needs;
	double hz;
	unsigned int rules;
};

void summary_add(struct summary *s, const struct verdict *v)
{
	s->findings = need(realloc(s->findings, (s->count + v->count) * sizeof(*s->findings)));
	memcpy(s->findings + s->count, v->findings, v->count * sizeof(*s->findings));
	s->count += v->count;
	s->captures++;
}

static bool same_rule(const struct finding *a, const struct finding *b)
{
	return !strcmp(a->name, b->name);
}

/* A pass on other data lines settles nothing about those that @doubt is on. */
static bool is_settled(const struct summary *s, const struct finding *doubt)
{
	const struct finding *f;
	bool settled = false;
	u64 data = 0;

	for (f = s->findings; f < s->findings + s->count; f++) {
		if (!same_rule(f, doubt) || f->result != PASSED || doubt->settled_by == BY_NONE)
			continue;
		/* Two readings of one sample rate differ by their rounding. */
		if (doubt->settled_by == BY_FASTER && f->tick > 0.9 * doubt->tick)
			continue;
		settled = true;
		data |= f->data;
	}

	return settled && !(doubt->data & ~data);
}

static int gravity(const struct summary *s, const struct finding *f)
{
	static const int order[] = { [UNJUDGED] = 1, [PASSED] = 2, [UNSURE] = 3, [FAILED] = 4 };

	return f->result == UNSURE && is_settled(s, f) ? 0 : order[f->result];
}

/* Returns the finding that decides the rule of @first, which is that rule's first finding. */
static struct finding decisive(const struct summary *s, const struct finding *first)
{
	struct finding worst = *first;
	const struct finding *f;
	u64 passed = 0;

	for (f = first; f < s->findings + s->count; f++) {
		int graver;

		if (!same_rule(f, first))
			continue;
		graver = gravity(s, f) - gravity(s, &worst);
		if (graver > 0 || (!graver && f->margin < worst.margin))
			worst = *f;
		if (f->result == PASSED)
			passed |= f->data;
	}
	if (worst.result == PASSED)
		worst.data = passed;

	return worst;
}

static void put_number(struct json_object *object, const char *key, double value)
{
	char text[32];

	snprintf(text, sizeof(text), "%.12g", value);
	json_object_object_add(object, key, isfinite(value) ?
			       need(json_object_new_double_s(value, text)) : NULL);
}

/* Lists the names of @lines in @text, and in an array under @key. */
static void list_lines(const struct summary *s, u64 lines, char text[LIST_BYTES],
		       struct json_object *object, const char *key)
{
	struct json_object *array = put_array(object, key);
	enum line line;
	int length = 0;

	*text = '\0';
	for (line = 0; line < NUM_LINES; line++) {
		const char *name = lines & NEEDS(line) ? line_name(s->desc, line) : NULL;

		if (!name)
			continue;
		length += sprintf(text + length, "%s%s", length ? ", " : "", name);
		append_text(array, name);
	}
}

static void print_value(const struct finding *f)
{
	printf("%.7g%s%s (", f->value, *f->unit ? " " : "", f->unit);
	if (f->least == f->most)
		printf("exactly %.7g", f->least);
	else if (isinf(f->most))
		printf("at least %.7g", f->least);
	else if (isinf(f->least))
		printf("at most %.7g", f->most);
	else
		printf("%.7g to %.7g", f->least, f->most);
	printf(") at %.9f s", (double)f->ps / PS_PER_S);
}

static void report_rule(const struct summary *s, const struct finding *f, struct json_object *line)
{
	bool measured = !isnan(f->value);
	char data[LIST_BYTES] = "";

	put_text(line, "name", f->name);
	put_number(line, "value", f->value);
	put_text(line, "unit", f->unit);
	put_number(line, "min", f->least);
	put_number(line, "max", f->most);
	put_number(line, "time_s", measured ? (double)f->ps / PS_PER_S : NAN);
	put_text(line, "result", result_names[f->result]);
	put_bool(line, "pass", f->result == PASSED);
	put_text(line, "why", *f->why ? f->why : NULL);
	put_bool(line, "by_repetition", f->repeated);
	put_number(line, "needs_sample_rate_hz", f->hz ?: NAN);
	if (f->needs & NEEDS_DATA)
		list_lines(s, f->data, data, line, "data");
	if (s->captures > 1)
		put_text(line, "file", measured ? f->file : NULL);
	if (!s->text)
		return;

	printf("%-4s %s: ", result_marks[f->result], f->name);
	if (measured)
		print_value(f);
	if (measured && s->captures > 1)
		printf(" in %s", f->file);
	if (measured && *data)
		printf("; covers %s", data);
	printf("%s%s\n", measured && *f->why ? "; " : "", f->why);
}

static void plan_rule(const struct summary *s, const struct finding *f, struct recording *r)
{
	r->needs |= f->needs | f->data;
	r->hz = fmax(r->hz, f->hz);
	r->rules++;

	/* The slower line shows the signals well enough, and counts the faster one's pulses. */
	if (f->needs & (NEEDS_CLOCK | NEEDS(CP)))
		r->needs |= NEEDS(LOAD);
	if (f->needs & NEEDS(CP) && s->desc->tft)
		r->needs |= NEEDS(ENAB);
}

static void report_recording(const struct summary *s, enum event when, const struct recording *r,
			     struct json_object *object)
{
	static const char * const events[] = {
		[RUNNING] = "the panel shows a detailed picture for five frames",
		[POWER_UP] = "the panel is switched on, from before VDD rises",
		[POWER_DOWN] = "the panel is switched off in the normal way, until VDD has fallen",
		[DOWN_AND_UP] = "the panel is blanked and unblanked at once",
	};
	bool any_data = r->needs & NEEDS_DATA && !(r->needs & (NEEDS_DATA - NEEDS(DATA)));
	char lines[LIST_BYTES];

	list_lines(s, r->needs, lines, object, "lines");
	put_bool(object, "any_data_line", any_data);
	put_text(object, "while", events[when]);
	put_number(object, "sample_rate_hz", r->hz ?: NAN);
	put_int(object, "rules", r->rules);
	if (!s->text)
		return;

	printf("Still needed, for %u rule%s: a recording of %s%s", r->rules,
	       r->rules == 1 ? "" : "s", lines, any_data ? " and data lines" : "");
	if (r->hz)
		printf(" at %g MS/s or more", r->hz / 1e6);
	printf(" while %s.%s\n", events[when],
	       r->needs & NEEDS(M) ? " If the panel has no M input, give --no-m." : "");
}

static enum result report_result(const struct summary *s, const unsigned int *n,
				 struct json_object *report)
{
	enum result result = UNSURE;
	const char *word = "CANNOT TELL";

	if (n[FAILED]) {
		result = FAILED;
		word = "FAIL";
	} else if (!n[UNSURE] && n[UNJUDGED] && s->complete) {
		word = "INCOMPLETE";
	} else if (!n[UNSURE] && n[PASSED]) {
		result = PASSED;
		word = "PASS";
	}

	put_text(report, "result", result_names[result]);
	put_bool(report, "pass", result == PASSED);
	put_bool(report, "complete", !n[UNJUDGED] && !n[UNSURE]);
	if (!s->text)
		return result;

	if (result == PASSED && n[UNJUDGED])
		puts("This covers only the rules marked ok. Connect a panel only if --complete passes.");
	printf("%s: %s (%u ok, %u failed, %u cannot be told, %u not judged)\n", s->desc->part, word,
	       n[PASSED], n[FAILED], n[UNSURE], n[UNJUDGED]);

	return result;
}

enum status summary_end(struct summary *s, struct json_object *report)
{
	struct json_object *checks = put_array(report, "checks"), *needed;
	struct recording recordings[NUM_EVENTS] = { };
	unsigned int counts[NUM_RESULTS] = { };
	const struct finding *f, *first;
	enum event event;

	for (f = s->findings; f < s->findings + s->count; f++) {
		struct finding rule;

		for (first = s->findings; !same_rule(first, f);)
			first++;
		if (first != f)
			continue;

		rule = decisive(s, first);
		counts[rule.result]++;
		report_rule(s, &rule, append_object(checks));
		if (rule.result == UNJUDGED || rule.result == UNSURE)
			plan_rule(s, &rule, &recordings[rule.event]);
	}
	free(s->findings);

	needed = s->complete ? put_array(report, "needed") : NULL;
	for (event = RUNNING; needed && event < NUM_EVENTS; event++)
		if (recordings[event].rules)
			report_recording(s, event, &recordings[event], append_object(needed));

	return report_result(s, counts, report) == PASSED ? STATUS_OK : STATUS_FAILED;
}
