/* Whether a phrase can begin or end at each word, which closes most cells of the chart (Roark and Hollingshead, 2008). */
#include "cues/boundaries.h"

#include "grammar/lexicon.h"

/* Which of a token's boundaries a span of two or more tokens falls under. */
static int boundary_size(int width) { return width < 4 ? 0 : width < 8 ? 1 : width < 16 ? 2 : 3; }

const float *log_chances_by_boundaries(Workspace *workspace, const phrasal_cues *cues, const Grammar *grammar,
                                       const phrasal_sentence *sentence) {
    require(workspace, cues->outcome_count <= PHRASAL_BOUNDARY_COUNT);
    int length = sentence->length;
    float (*by_token)[PHRASAL_BOUNDARY_COUNT] = workspace_allocate(workspace, (size_t)length, sizeof *by_token);
    const Token *tokens = guess_tokens(workspace, grammar, sentence);
    for (int position = 0; position < length; position++) {
        int32_t facts[PHRASAL_FACT_COUNT];
        describe_span(tokens, length, position, position + 1, facts);
        add_weights(cues, facts, by_token[position]);
        for (int i = 0; i < PHRASAL_BOUNDARY_COUNT; i++) by_token[position][i] = log_probability_of(by_token[position][i]);
    }
    float *log_chances = UNFILLED(workspace, float, span_index(0, length + 1));
    for (int end = 2; end <= length; end++)
        for (int start = 0; start < end - 1; start++) {
            int size = boundary_size(end - start);
            log_chances[span_index(start, end)] = by_token[start][size] + by_token[end - 1][PHRASAL_BOUNDARY_SIZES + size];
        }
    return log_chances;
}

phrasal_status phrasal_describe_tokens(Workspace *workspace, const Grammar *grammar, const phrasal_sentence *sentence,
                                       phrasal_example *examples) {
    ENTER(workspace);
    check_sentence(workspace, grammar, sentence);
    const Token *tokens = guess_tokens(workspace, grammar, sentence);
    for (int position = 0; position < sentence->length; position++) {
        examples[position] = (phrasal_example){.start = position, .end = position + 1};
        describe_span(tokens, sentence->length, position, position + 1, examples[position].facts);
    }
    return PHRASAL_OK;
}
