#include "spans.h"

#include "cues.h"
#include "judge.h"

/* A wider span has more rivals with the same first or last word, so it must look better to be opened. */
static const float WIDTH_POWER = 0.5f;
static const float NARROWING = 0.25f; /* what each try adds to the least promise */
/* The work on a long sentence grows so fast that its spans must look better too. */
static const float LONG_SENTENCE = 70, LENGTH_POWER = 4, HIGHEST_RAISED = 0.003f;

typedef struct {
    int length;
    float *odds;     /* [position * PHRASAL_BOUNDARY_COUNT + boundary], as log probabilities; or NULL */
    float *by_width; /* the logarithm of each */
    const float *crossing; /* as `crossing_odds` gives them; or NULL */
} Promises;

static float log_probability_of(float log_odds) { return -logf(1 + expf(fminf(-log_odds, 30))); }

static Promises new_promises(Workspace *workspace, const phrasal_pass *pass, const phrasal_sentence *sentence) {
    Promises promises = {sentence->length, NULL, NEW(workspace, float, sentence->length + 1), NULL};
    for (int width = 2; width <= promises.length; width++) promises.by_width[width] = logf((float)width / 2);
    if (pass->judge) promises.crossing = crossing_odds(workspace, pass->judge, sentence);
    if (pass->judge || !pass->boundaries) return promises;
    require(workspace, pass->boundaries->outcome_count <= PHRASAL_BOUNDARY_COUNT);
    promises.odds = NEW(workspace, float, promises.length * PHRASAL_BOUNDARY_COUNT);
    const Token *tokens = guess_tokens(workspace, pass->grammar, sentence);
    for (int position = 0; position < promises.length; position++) {
        int32_t facts[PHRASAL_FACT_COUNT];
        float *odds = promises.odds + position * PHRASAL_BOUNDARY_COUNT;
        describe_span(tokens, promises.length, position, position + 1, facts);
        add_weights(pass->boundaries, facts, odds);
        for (int i = 0; i < PHRASAL_BOUNDARY_COUNT; i++) odds[i] = log_probability_of(odds[i]);
    }
    return promises;
}

static float span_odds(const Promises *promises, int start, int end) {
    if (promises->crossing) return log_probability_of(-promises->crossing[(size_t)start * (size_t)(promises->length + 1) + (size_t)end]);
    int size = boundary_size(end - start);
    return promises->odds[start * PHRASAL_BOUNDARY_COUNT + size] + promises->odds[(end - 1) * PHRASAL_BOUNDARY_COUNT + PHRASAL_BOUNDARY_SIZES + size];
}

/* A log probability, roughly. With nothing learned, narrow spans come first, and those that reach an edge of
 * the sentence or its final mark, which can string the narrow ones together. */
static float promise(const Promises *promises, int start, int end) {
    if (!promises->odds && !promises->crossing) return start == 0 || end >= promises->length - 1 ? INFINITY : -promises->by_width[end - start];
    return span_odds(promises, start, end) - WIDTH_POWER * promises->by_width[end - start];
}

static void open_from(Spans *spans, const Grammar *g, const Promises *promises, float least_promise) {
    int length = spans->length, words = spans->words;
    memset(spans->ends, 0, (size_t)((length + 1) * words) * sizeof(uint64_t));
    memset(spans->starts, 0, (size_t)((length + 1) * words) * sizeof(uint64_t));
    for (int position = 0; position < length; position++) toggle_span(spans, position, position + 1);
    size_t count = 0, splits = 0;
    for (int end = 2; end <= length; end++)
        for (int start = end - 2; start >= 0; start--) {
            if (end - start < length && promise(promises, start, end) < least_promise) continue;
            int own = 0;
            for (int word = start / 64; word <= end / 64; word++)
                own += __builtin_popcountll(spans->ends[start * words + word] & spans->starts[end * words + word]);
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

Spans open_spans(Workspace *workspace, const phrasal_pass *pass, const phrasal_sentence *sentence, double most_work) {
    size_t length = (size_t)sentence->length, words = length / 64 + 1;
    Spans spans = {sentence->length, (int)words, NEW(workspace, uint64_t, (length + 1) * words),
                   NEW(workspace, uint64_t, (length + 1) * words), 0, 0};
    Promises promises = new_promises(workspace, pass, sentence);
    float least = pass->boundaries || pass->judge ? logf(raised_for_length(pass->span_threshold, sentence->length))
                                                  : -promises.by_width[length] - 1;
    for (;; least += NARROWING) {
        stop_if_asked(workspace);
        open_from(&spans, pass->grammar, &promises, least);
        if (spans.work <= most_work) return spans;
        if (!pass->narrows || !(least <= 0 && isfinite(least))) workspace_fail(workspace, PHRASAL_OVER_LIMIT);
    }
}
