/* A span is scored from its two boundaries, after Stern, Andreas and Klein (2017). */
#include "judge/judge.h"

SpanScorer new_span_scorer(Workspace *workspace, const phrasal_judge *judge, const phrasal_sentence *sentence) {
    require(workspace, judge->size > 0 && judge->size % 4 == 0 && judge->width_count > 0 && judge->outcome_count > 0);
    require(workspace, sentence->span_ends && sentence->span_end_size == 2 * judge->size);
    return (SpanScorer){judge, sentence, NEW(workspace, float, judge->size)};
}

void look_at(SpanScorer *scorer, int start, int end) {
    const phrasal_judge *judge = scorer->judge;
    size_t size = (size_t)judge->size;
    int width = end - start < judge->width_count ? end - start : judge->width_count - 1;
    const float *first = scorer->sentence->span_ends + (size_t)start * 2 * size;
    const float *last = scorer->sentence->span_ends + ((size_t)end * 2 + 1) * size;
    const float *by_width = judge->by_width + (size_t)width * size;
    float *restrict span = scorer->span;
    for (size_t i = 0; i < size; i++) span[i] = plus(PHRASAL_MAX, first[i] + last[i] + by_width[i], 0);
}

float log_odds_of(const SpanScorer *scorer, int outcome) {
    const phrasal_judge *judge = scorer->judge;
    const float *weights = judge->weights + (size_t)outcome * (size_t)judge->size;
    Quad sums = {0};
    for (int i = 0; i < judge->size; i += 4) sums += quad_at(weights + i) * quad_at(scorer->span + i);
    return judge->biases[outcome] + quad_total(PHRASAL_SUM, sums);
}

/* `own` and `crossing` are square tables by start and end. Raises each span to the brackets that begin before it and
 * end inside it. With negative steps from the far corner, the same loop finds those that begin inside and end after. */
static void cross_from_one_side(Workspace *workspace, const float *own, float *crossing, int length, ptrdiff_t near, ptrdiff_t far) {
    float *outside = UNFILLED(workspace, float, length + 1); /* by inner boundary: the best that reaches past `first` */
    for (int inner = 0; inner <= length; inner++) outside[inner] = -INFINITY;
    for (int first = 0; first < length; first++) {
        float best = -INFINITY;
        for (int last = first + 1; last <= length; last++) {
            ptrdiff_t span = first * near + last * far;
            crossing[span] = fmaxf(crossing[span], best);
            best = fmaxf(best, outside[last]);
            outside[last] = fmaxf(outside[last], own[span]);
        }
    }
}

const float *log_chances_by_judge(Workspace *workspace, const phrasal_judge *judge, const phrasal_sentence *sentence) {
    SpanScorer scorer = new_span_scorer(workspace, judge, sentence);
    int length = sentence->length;
    ptrdiff_t side = length + 1, corner = side * side - 1;
    float *own = UNFILLED(workspace, float, side * side), *crossing = UNFILLED(workspace, float, side * side);
    for (int start = 0; start < length; start++) {
        stop_if_asked(workspace);
        for (int end = start + 1; end <= length; end++) {
            look_at(&scorer, start, end);
            own[start * side + end] = log_odds_of(&scorer, ANY_BRACKET);
            crossing[start * side + end] = -INFINITY;
        }
    }
    cross_from_one_side(workspace, own, crossing, length, side, 1);
    cross_from_one_side(workspace, own + corner, crossing + corner, length, -1, -side);
    float *log_chances = UNFILLED(workspace, float, span_index(0, length + 1));
    for (int end = 1; end <= length; end++)
        for (int start = 0; start < end; start++) log_chances[span_index(start, end)] = log_probability_of(-crossing[start * side + end]);
    return log_chances;
}

void judge_beliefs(SpanScorer *scorer, const Graph *graph, Votes *votes, const Grammar *grammar, float *beliefs) {
    const phrasal_judge *judge = scorer->judge;
    for (int i = 1; i < graph->items.count; i++) {
        const Item *item = graph->items.at[i];
        if (grammar->hidden[item->label] || !has_children(item)) continue;
        look_at(scorer, item->start, item->end);
        float log_odds = judge->own_share * log_odds_of(scorer, FIRST_LABEL + item->label) +
                         judge->grammar_share * log_odds_of_belief(beliefs[item->number]);
        beliefs[item->number] = 1 / (1 + expf(-log_odds));
        votes->brackets[span_index(item->start, item->end)][item->label] = beliefs[item->number] * (float)votes->voter_count;
    }
}

void judge_arcs(const phrasal_judge *judge, const phrasal_sentence *sentence, Arcs *arcs) {
    for (int word = 0; word < sentence->length; word++)
        for (Arc *arc = arcs->of_word[word]; arc; arc = arc->next)
            arc->belief += judge->head_share * (sentence->head_shares[pair_index(arcs, word, arc->head)] - arc->belief);
}
