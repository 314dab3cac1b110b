/* Fits cues: a logistic regression for each outcome, by FTRL-Proximal (McMahan et al., 2013). That is AdaGrad
 * with an L1 penalty on each weight's size, which keeps most of them at exactly 0. As there, a cue gets a weight only
 * once a counting Bloom filter has seen enough of it, since most are met once and would fill the memory. */
#include "cues/table.h"

typedef struct {
    float gradients;       /* the sum of the adjusted ones: the paper's z */
    float root_of_squares; /* the root of 1 plus the sum of the squared gradients */
} Sums;

static const Sums UNTOUCHED = {0, 1}, IMMOVABLE = {0, INFINITY};

typedef struct { int32_t template, values[PHRASAL_FACTS_IN_A_CUE]; } Candidate;

/* A cue's counters lie in one line of the cache. A lesson adds up to a WHOLE count to each. */
enum { LINE = 64, COUNTERS_OF_A_CUE = 3, MOST_COUNTERS = 1 << 28, WHOLE = 16 };

typedef struct phrasal_fit {
    Workspace *workspace;
    phrasal_training training;
    int fact_count;
    uint8_t *counters;
    Slot *slots; /* a row is a candidate's number */
    size_t counter_mask, mask;
    Candidate *candidates; /* number 0 stands for all cues that are too rare */
    uint32_t candidate_count;
    Sums *sums; /* [number * outcome_count + outcome], once counting has ended */
} Fit;

/* Opens a public function that goes on with the last one's memory. */
#define RESUME(fit) if (setjmp((fit)->workspace->escape)) return (fit)->workspace->failure

phrasal_status phrasal_fit_begin(Workspace *workspace, const phrasal_training *training, Fit **begun) {
    ENTER(workspace);
    require(workspace, training->template_count > 0 && training->template_count <= MOST_TEMPLATES);
    require(workspace, training->outcome_count > 0 && training->outcome_count <= PHRASAL_MOST_OUTCOMES);
    require(workspace, training->rate > 0 && training->most_cues > 0 && training->least_count * WHOLE <= UINT8_MAX);
    Fit *fit = *begun = NEW(workspace, Fit, 1);
    *fit = (Fit){workspace, *training, .counter_mask = LINE - 1, .mask = 1023, .candidate_count = 1};
    fit->training.templates = workspace_copy(workspace, training->templates, (size_t)training->template_count, sizeof(phrasal_template));
    fit->fact_count = facts_tested(training->templates, training->template_count);
    int64_t sightings = training->lesson_count * training->template_count;
    while ((int64_t)fit->counter_mask < sightings && fit->counter_mask < MOST_COUNTERS - 1) fit->counter_mask = 2 * fit->counter_mask + 1;
    if (sightings < training->most_cues) fit->training.most_cues = (int32_t)sightings;
    fit->counters = NEW(workspace, uint8_t, fit->counter_mask + 1);
    fit->slots = NEW(workspace, Slot, fit->mask + 1);
    fit->candidates = UNFILLED(workspace, Candidate, fit->training.most_cues + 1);
    return PHRASAL_OK;
}

static uint8_t *line_of(const Fit *fit, uint64_t hash) { return fit->counters + (hash * LINE & fit->counter_mask); }

/* Raises only the cue's lowest counters, which spares those that it shares. Returns its count. */
static int count_once_more(const Fit *fit, uint64_t hash, int amount) {
    uint8_t *line = line_of(fit, hash), *own[COUNTERS_OF_A_CUE];
    int count = UINT8_MAX - amount;
    for (int i = 0; i < COUNTERS_OF_A_CUE; i++) {
        own[i] = line + (hash >> (32 + 8 * i)) % LINE;
        if (*own[i] < count) count = *own[i];
    }
    count += amount;
    for (int i = 0; i < COUNTERS_OF_A_CUE; i++)
        if (*own[i] < count) *own[i] = (uint8_t)count;
    return count;
}

static void give_slot(Fit *fit, uint32_t number) {
    const Candidate *candidate = &fit->candidates[number];
    uint64_t hash = hash_of_cue(fit->training.templates[candidate->template], candidate->values);
    *slot_of(fit->slots, fit->mask, hash) = (Slot){check_of(hash), number};
}

static void admit(Fit *fit, int template, const int32_t *facts) {
    phrasal_template tested = fit->training.templates[template];
    Candidate *candidate = &fit->candidates[fit->candidate_count];
    *candidate = (Candidate){.template = template};
    for (int i = 0; i < template_size(tested); i++) candidate->values[i] = facts[tested.facts[i]];
    give_slot(fit, fit->candidate_count++);
    if (2 * fit->candidate_count < fit->mask) return;
    fit->mask = 2 * fit->mask + 1;
    fit->slots = NEW(fit->workspace, Slot, fit->mask + 1);
    for (uint32_t number = 1; number < fit->candidate_count; number++) give_slot(fit, number);
}

static float chance_of(float log_odds) { return 1 / (1 + expf(-log_odds)); }

/* A whole count if the log odds before any cue are even or wrong. What is nearly right would hardly move a weight. */
static int amount_of(const phrasal_lesson *lesson) {
    float chance = chance_of(lesson->example.log_odds);
    float error = fmaxf(lesson->asked & lesson->truths ? 1 - chance : 0, lesson->asked & ~lesson->truths ? chance : 0);
    return error < 0.5f ? (int)ceilf(2 * WHOLE * error) : WHOLE;
}

phrasal_status phrasal_fit_count(Fit *fit, const phrasal_lesson *lessons, int32_t count) {
    RESUME(fit);
    require(fit->workspace, !fit->sums);
    const phrasal_training *training = &fit->training;
    for (const phrasal_lesson *lesson = lessons; lesson < lessons + count; lesson++) {
        uint64_t hashes[MOST_TEMPLATES];
        int amount = amount_of(lesson), new_count = 0, new[MOST_TEMPLATES];
        hash_cues(training->templates, training->template_count, fit->fact_count, lesson->example.facts, hashes);
        for (int k = 0; k < training->template_count; k++) __builtin_prefetch(&fit->slots[hashes[k] & fit->mask]);
        for (int k = 0; k < training->template_count; k++) {
            if (slot_of(fit->slots, fit->mask, hashes[k])->check) continue;
            __builtin_prefetch(line_of(fit, hashes[k]));
            new[new_count++] = k;
        }
        for (int i = 0; i < new_count && fit->candidate_count <= (uint32_t)training->most_cues; i++)
            if (count_once_more(fit, hashes[new[i]], amount) >= training->least_count * WHOLE) admit(fit, new[i], lesson->example.facts);
    }
    return PHRASAL_OK;
}

static Sums *sums_of(const Fit *fit, uint32_t number, int outcome) {
    return &fit->sums[(size_t)number * (size_t)fit->training.outcome_count + (size_t)outcome];
}

static void end_counting(Fit *fit) {
    if (fit->sums) return;
    fit->sums = UNFILLED(fit->workspace, Sums, (size_t)fit->candidate_count * (size_t)fit->training.outcome_count);
    for (uint32_t number = 0; number < fit->candidate_count; number++)
        for (int outcome = 0; outcome < fit->training.outcome_count; outcome++)
            *sums_of(fit, number, outcome) = number ? UNTOUCHED : IMMOVABLE;
}

static float weight_of(const phrasal_training *training, Sums sums) {
    float excess = fabsf(sums.gradients) - training->l1_penalty;
    return -copysignf(0.5f * (excess + fabsf(excess)), sums.gradients) * training->rate / sums.root_of_squares; /* 0 without an excess */
}

/* The sums are copied side by side, so that the arithmetic runs in vectors. */
static void learn_from(Fit *fit, const phrasal_lesson *lesson, const uint32_t *numbers) {
    const phrasal_training training = fit->training;
    require(fit->workspace, lesson->asked >> (training.outcome_count - 1) <= 1);
    for (uint64_t asked = lesson->asked; asked; asked &= asked - 1) {
        int outcome = __builtin_ctzll(asked);
        Sums sums[MOST_TEMPLATES];
        float weights[MOST_TEMPLATES + 4];
        for (int k = 0; k < training.template_count; k++) sums[k] = *sums_of(fit, numbers[k], outcome);
        for (int k = 0; k < training.template_count; k++) weights[k] = weight_of(&training, sums[k]);
        Quad total = {lesson->example.log_odds};
        set_quad(weights + training.template_count, (Quad){0});
        for (int k = 0; k < training.template_count; k += 4) total += quad_at(weights + k);
        float error = chance_of(quad_total(PHRASAL_SUM, total)) - (float)(lesson->truths >> outcome & 1);
        if (fabsf(error) < 1e-3f) continue;
        float per_rate = 1 / training.rate;
        for (int k = 0; k < training.template_count; k++) {
            float growth = 0.5f * error * error / sums[k].root_of_squares; /* of the root, to first order */
            sums[k] = (Sums){sums[k].gradients + error - growth * per_rate * weights[k], sums[k].root_of_squares + growth};
        }
        for (int k = 0; k < training.template_count; k++) *sums_of(fit, numbers[k], outcome) = sums[k];
    }
}

/* Three lessons are under way at once: one's slots are fetched, another's sums, and the third is learned from. */
phrasal_status phrasal_fit_learn(Fit *fit, const phrasal_lesson *lessons, const int32_t *order, int32_t count) {
    RESUME(fit);
    end_counting(fit);
    for (int i = 0; i < count; i++) require(fit->workspace, order[i] >= 0 && order[i] < count);
    uint64_t hashes[2][MOST_TEMPLATES];
    uint32_t numbers[2][MOST_TEMPLATES];
    int template_count = fit->training.template_count;
    for (int i = 0; i < count + 2; i++) {
        for (size_t at = 0; i + 1 < count && at < sizeof *lessons; at += LINE) __builtin_prefetch((const char *)&lessons[order[i + 1]] + at);
        if (i < count) hash_cues(fit->training.templates, template_count, fit->fact_count, lessons[order[i]].example.facts, hashes[i & 1]);
        for (int k = 0; i < count && k < template_count; k++) __builtin_prefetch(&fit->slots[hashes[i & 1][k] & fit->mask]);
        for (int k = 0; i >= 1 && i <= count && k < template_count; k++) {
            numbers[~i & 1][k] = slot_of(fit->slots, fit->mask, hashes[~i & 1][k])->row;
            __builtin_prefetch(sums_of(fit, numbers[~i & 1][k], 0));
        }
        if (i >= 2) learn_from(fit, &lessons[order[i - 2]], numbers[i & 1]);
    }
    return PHRASAL_OK;
}

phrasal_status phrasal_fit_cues(Fit *fit, const phrasal_cue **cues, int32_t *count) {
    RESUME(fit);
    end_counting(fit);
    LIST(phrasal_cue) kept = {0};
    for (uint32_t number = 1; number < fit->candidate_count; number++)
        for (int outcome = 0; outcome < fit->training.outcome_count; outcome++) {
            const Candidate *candidate = &fit->candidates[number];
            phrasal_cue cue = {fit->training.templates[candidate->template], .outcome = outcome};
            cue.weight = weight_of(&fit->training, *sums_of(fit, number, outcome));
            memcpy(cue.values, candidate->values, sizeof cue.values);
            if (cue.weight != 0) PUSH(fit->workspace, kept) = cue;
        }
    *cues = kept.at;
    *count = kept.count;
    return PHRASAL_OK;
}
