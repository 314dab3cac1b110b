#include "cues/tags.h"

static const float CERTAIN = 0.999f;

static bool is_tag(const Grammar *g, const Item *item) { return item->end - item->start == 1 && g->label_words[item->label] > 0; }

const Token *read_tokens(Workspace *workspace, const Graph *graph, const float *beliefs, const Grammar *g,
                         const phrasal_sentence *sentence, const int *noted) {
    int *tags = NEW(workspace, int, 2 * sentence->length), *categories = tags + sentence->length;
    float *best = NEW(workspace, float, sentence->length);
    for (int i = 0; i < graph->items.count; i++) {
        const Item *item = graph->items.at[i];
        if (!is_tag(g, item) || beliefs[item->number] <= best[item->start]) continue;
        best[item->start] = beliefs[item->number];
        tags[item->start] = item->label;
        if (noted) categories[item->start] = noted[item->number];
    }
    Token *tokens = tagged_tokens(workspace, g, sentence, tags);
    for (int i = 0; noted && i < sentence->length; i++) tokens[i].category = g->first_category[tags[i]] + categories[i];
    return tokens;
}

void correct_tags(Workspace *workspace, const phrasal_cues *cues, const Graph *graph, const Grammar *g, const Token *tokens,
                  float *beliefs, Examples *examples) {
    require(workspace, cues->outcome_count <= 1);
    for (int i = 0; i < graph->items.count; i++) {
        const Item *item = graph->items.at[i];
        if (!is_tag(g, item) || (beliefs[item->number] > CERTAIN && !examples)) continue;
        phrasal_example example;
        describe_span(tokens, graph->items.at[0]->end, example.start = item->start, example.end = item->end, example.facts);
        example.facts[FACT_LABEL] = item->label;
        beliefs[item->number] = corrected(workspace, cues, &example, beliefs[item->number], examples);
    }
}
