/* Fits cues: a logistic regression for each outcome, by FTRL-Proximal (McMahan et al., 2013). That is AdaGrad
 * with an L1 penalty on each weight's size, which keeps most of them at exactly 0. */
#include "cues/table.h"

typedef struct {
    float gradients;       /* the sum of the adjusted ones: the paper's z */
    float root_of_squares; /* the root of 1 plus the sum of the squared gradients */
} Sums;

static const Sums UNTOUCHED = {0, 1}, IMMOVABLE = {0, INFINITY};

/* A cue that is frequent enough to be weighed, as its template and an example that it fits. */
typedef struct { int template, example; } Candidate;

typedef struct {
    Workspace *workspace;
    const phrasal_training *training;
    int32_t *numbers;           /* [example * template_count + template]: its cue, or 0 if that is too rare */
    LIST(Candidate) candidates; /* by number */
    Sums *sums;                 /* [number * outcome_count + outcome] */
} Fit;

/* `number` is minus the count, until that is enough for a cue. */
typedef struct { uint32_t check; int number; } Tally;

/* The examples are far larger than the cache, so each pass over them serves several templates. */
enum { TEMPLATES_AT_ONCE = 8, AHEAD = 16 };

static uint64_t hash_of_cue(phrasal_template template, const int32_t *facts) {
    uint64_t hash = 0;
    for (int i = 0; i < PHRASAL_FACTS_IN_A_CUE && template.facts[i] < PHRASAL_FACT_COUNT; i++)
        hash += hash_of_fact(template.facts[i], facts[template.facts[i]]);
    return hash;
}

/* Replaces each example's hash by the number of its cue. */
static void number_template(Fit *fit, int template, uint64_t *hashes, Tally *tallies, size_t mask) {
    int count = fit->training->example_count;
    memset(tallies, 0, (mask + 1) * sizeof *tallies);
    for (int e = 0; e < count; e++) {
        __builtin_prefetch(&tallies[hashes[e + AHEAD] & mask]);
        uint32_t check = check_of(hashes[e]);
        size_t at = hashes[e] & mask;
        while (tallies[at].check && tallies[at].check != check) at = (at + 1) & mask;
        Tally *tally = &tallies[hashes[e] = at];
        tally->check = check;
        if (tally->number > 0 || --tally->number > -fit->training->least_count) continue;
        tally->number = fit->candidates.count;
        PUSH(fit->workspace, fit->candidates) = (Candidate){template, e};
    }
    for (int e = 0; e < count; e++) {
        int number = tallies[hashes[e]].number;
        hashes[e] = number > 0 ? (uint64_t)number : 0;
    }
}

static void number_cues(Fit *fit) {
    const phrasal_training *training = fit->training;
    size_t count = (size_t)training->example_count, template_count = (size_t)training->template_count, mask = 1;
    while (mask < count + count / 2) mask = 2 * mask + 1;
    Tally *tallies = UNFILLED(fit->workspace, Tally, mask + 1);
    uint64_t *columns = NEW(fit->workspace, uint64_t, TEMPLATES_AT_ONCE * count + AHEAD); /* one for each template at hand */
    PUSH(fit->workspace, fit->candidates) = (Candidate){0};
    for (size_t first = 0; first < template_count; first += TEMPLATES_AT_ONCE) {
        size_t width = template_count - first < TEMPLATES_AT_ONCE ? template_count - first : TEMPLATES_AT_ONCE;
        stop_if_asked(fit->workspace);
        for (size_t e = 0; e < count; e++)
            for (size_t k = 0; k < width; k++)
                columns[k * count + e] = hash_of_cue(training->templates[first + k], training->examples[e].facts);
        for (size_t k = 0; k < width; k++) number_template(fit, (int)(first + k), columns + k * count, tallies, mask);
        for (size_t e = 0; e < count; e++)
            for (size_t k = 0; k < width; k++) fit->numbers[e * template_count + first + k] = (int32_t)columns[k * count + e];
    }
}

static phrasal_cue cue_of(const Fit *fit, int number, int outcome, float weight) {
    Candidate candidate = fit->candidates.at[number];
    phrasal_cue cue = {.tested = fit->training->templates[candidate.template], .outcome = outcome, .weight = weight};
    for (int i = 0; i < template_size(cue.tested); i++)
        cue.values[i] = fit->training->examples[candidate.example].facts[cue.tested.facts[i]];
    return cue;
}

static float weight_of(const phrasal_training *training, Sums sums) {
    float excess = fabsf(sums.gradients) - training->l1_penalty;
    return -copysignf(0.5f * (excess + fabsf(excess)), sums.gradients) * training->rate / sums.root_of_squares; /* 0 without an excess */
}

static Sums *sums_of(const Fit *fit, int number, int outcome) {
    return &fit->sums[(size_t)number * (size_t)fit->training->outcome_count + (size_t)outcome];
}

/* The sums are copied side by side, so that the arithmetic runs in vectors. */
static void learn_from(Fit *fit, size_t example) {
    const phrasal_training training = *fit->training;
    const int32_t *numbers = fit->numbers + example * (size_t)training.template_count;
    for (uint64_t asked = training.asked[example]; asked; asked &= asked - 1) {
        int outcome = __builtin_ctzll(asked);
        Sums sums[MOST_TEMPLATES];
        float weights[MOST_TEMPLATES + 4];
        for (int k = 0; k < training.template_count; k++) sums[k] = *sums_of(fit, numbers[k], outcome);
        for (int k = 0; k < training.template_count; k++) weights[k] = weight_of(&training, sums[k]);
        Quad total = {training.examples[example].log_odds};
        set_quad(weights + training.template_count, (Quad){0});
        for (int k = 0; k < training.template_count; k += 4) total += quad_at(weights + k);
        float error = 1 / (1 + expf(-quad_total(PHRASAL_SUM, total))) - (float)(training.truths[example] >> outcome & 1);
        if (fabsf(error) < 1e-3f) continue;
        float per_rate = 1 / training.rate;
        for (int k = 0; k < training.template_count; k++) {
            float growth = 0.5f * error * error / sums[k].root_of_squares; /* of the root, to first order */
            sums[k] = (Sums){sums[k].gradients + error - growth * per_rate * weights[k], sums[k].root_of_squares + growth};
        }
        for (int k = 0; k < training.template_count; k++) *sums_of(fit, numbers[k], outcome) = sums[k];
    }
}

/* What the next examples will read is far apart in memory. */
static void prefetch(const Fit *fit, size_t next, size_t later) {
    const phrasal_training *training = fit->training;
    size_t template_count = (size_t)training->template_count;
    for (size_t k = 0; k < template_count; k++) __builtin_prefetch(sums_of(fit, fit->numbers[next * template_count + k], 0));
    for (size_t k = 0; k < template_count; k += 8) __builtin_prefetch(fit->numbers + later * template_count + k);
    __builtin_prefetch(&training->examples[later]);
    __builtin_prefetch(&training->asked[later]);
    __builtin_prefetch(&training->truths[later]);
}

static void learn_in_random_order(Fit *fit) {
    const phrasal_training *training = fit->training;
    size_t count = (size_t)training->example_count, *order = NEW(fit->workspace, size_t, count);
    for (int epoch = 0; epoch < training->epochs; epoch++) {
        for (size_t i = 0; i < count; i++) {
            size_t other = hash_of(hash_of(training->seed, epoch), (int)i) % (i + 1);
            order[i] = order[other];
            order[other] = i;
        }
        for (size_t i = 0; i < count; i++) {
            stop_if_asked(fit->workspace);
            if (i + 4 < count) prefetch(fit, order[i + 1], order[i + 4]);
            learn_from(fit, order[i]);
        }
    }
}

phrasal_status phrasal_fit_cues(Workspace *workspace, const phrasal_training *training, const phrasal_cue **cues, int32_t *count) {
    ENTER(workspace);
    require(workspace, training->example_count >= 0 && training->template_count > 0 && training->template_count <= MOST_TEMPLATES);
    require(workspace, training->rate > 0);
    require(workspace, training->outcome_count > 0 && training->outcome_count <= PHRASAL_MOST_OUTCOMES);
    for (int e = 0; e < training->example_count; e++) require(workspace, training->asked[e] >> (training->outcome_count - 1) <= 1);
    Fit fit = {.workspace = workspace, .training = training};
    fit.numbers = UNFILLED(workspace, int32_t, (size_t)training->example_count * (size_t)training->template_count);
    number_cues(&fit);
    fit.sums = UNFILLED(workspace, Sums, (size_t)fit.candidates.count * (size_t)training->outcome_count);
    for (int number = 0; number < fit.candidates.count; number++)
        for (int outcome = 0; outcome < training->outcome_count; outcome++)
            *sums_of(&fit, number, outcome) = number ? UNTOUCHED : IMMOVABLE;
    learn_in_random_order(&fit);
    LIST(phrasal_cue) kept = {0};
    for (int number = 1; number < fit.candidates.count; number++)
        for (int outcome = 0; outcome < training->outcome_count; outcome++) {
            float weight = weight_of(training, *sums_of(&fit, number, outcome));
            if (weight != 0) PUSH(workspace, kept) = cue_of(&fit, number, outcome, weight);
        }
    *cues = kept.at;
    *count = kept.count;
    return PHRASAL_OK;
}
