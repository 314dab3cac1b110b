#include "chart/spans.h"

/* A wider span has more rivals with the same first or last word, so it must look better to be opened. */
static const float WIDTH_POWER = 0.5f;
static const float NARROWING = 0.25f; /* what each try adds to the least promise */
/* The work on a long sentence grows so fast that its spans must look better too. */
static const float LONG_SENTENCE = 70, LENGTH_POWER = 4, HIGHEST_RAISED = 0.003f;

typedef struct {
    int length;
    const float *log_chances;
    float *by_width; /* the logarithm of half of each */
} Promises;

/* A log probability, roughly. With nothing learned, narrow spans come first, and those that reach an edge of
 * the sentence or its final mark, which can string the narrow ones together. */
static float promise(const Promises *promises, int start, int end) {
    if (!promises->log_chances) return start == 0 || end >= promises->length - 1 ? INFINITY : -promises->by_width[end - start];
    return promises->log_chances[span_index(start, end)] - WIDTH_POWER * promises->by_width[end - start];
}

static void open_promising(Spans *spans, const Grammar *g, const Promises *promises, float least_promise) {
    int length = spans->length, set_size = spans->set_size;
    memset(spans->ends, 0, (size_t)((length + 1) * set_size) * sizeof(uint64_t));
    memset(spans->starts, 0, (size_t)((length + 1) * set_size) * sizeof(uint64_t));
    for (int position = 0; position < length; position++) toggle_span(spans, position, position + 1);
    size_t count = 0, splits = 0;
    for (int end = 2; end <= length; end++)
        for (int start = end - 2; start >= 0; start--) {
            if (end - start < length && promise(promises, start, end) < least_promise) continue;
            int own = 0;
            for (int unit = start / 64; unit <= end / 64; unit++)
                own += __builtin_popcountll(spans->ends[start * set_size + unit] & spans->starts[end * set_size + unit]);
            if (!own) continue;
            toggle_span(spans, start, end);
            count++;
            splits += (size_t)own;
        }
    spans->count = count;
    spans->work = (double)count * g->span_work + (double)splits * g->split_work;
}

static float raised_for_length(float threshold, int length) {
    return fmaxf(threshold, fminf(threshold * powf((float)length / LONG_SENTENCE, LENGTH_POWER), HIGHEST_RAISED));
}

Spans open_spans(Workspace *workspace, const phrasal_pass *pass, int length, const float *log_chances, double most_work) {
    int set_size = length / 64 + 1;
    size_t size = ((size_t)length + 1) * (size_t)set_size;
    Spans spans = {length, set_size, NEW(workspace, uint64_t, size), NEW(workspace, uint64_t, size), 0, 0};
    Promises promises = {length, log_chances, NEW(workspace, float, length + 1)};
    for (int width = 2; width <= length; width++) promises.by_width[width] = logf((float)width / 2);
    float least = log_chances ? logf(raised_for_length(pass->span_threshold, length)) : -promises.by_width[length] - 1;
    for (;; least += NARROWING) {
        stop_if_asked(workspace);
        open_promising(&spans, pass->grammar, &promises, least);
        if (spans.work <= most_work) return spans;
        if (!pass->narrows || !(least <= 0 && isfinite(least))) workspace_fail(workspace, PHRASAL_OVER_LIMIT);
    }
}
