/* The facts of the words at and between an arc's ends are much as in McDonald, Crammer and Pereira (2005). Those of the other
 * arcs around it come from each word's likeliest arc. */
#include "cues/arcs.h"

static const float LEAST_BELIEF = 0.001f; /* no cue would save a less likely arc */
enum { NOTHING = -1 };

/* A word's place among the likeliest arcs. All are positions. The root's head is a word before the first. */
typedef struct {
    const Arc *arc;
    int marker, first_dependent, last_dependent;
    int next_sibling;
} Place;

typedef struct {
    const Arcs *arcs;
    const Token *tokens;
    const Place *places;
} Sentence;

static const Place *find_places(Workspace *workspace, const Arcs *arcs) {
    int length = arcs->length;
    Place *places = UNFILLED(workspace, Place, length + 1) - NO_HEAD;
    for (int word = NO_HEAD; word < length; word++) places[word] = (Place){NULL, NOTHING, NOTHING, NOTHING, NOTHING};
    for (int word = 0; word < length; word++) {
        const Arc *best = arcs->of_word[word];
        for (const Arc *arc = best; arc; arc = arc->next)
            if (arc->posterior > best->posterior) best = arc;
        if (!(places[word].arc = best)) continue;
        Place *head = &places[best->head];
        if (head->marker < 0 && arcs->grammar->label_kinds[best->relation] & PHRASAL_MARKER) head->marker = word;
        if (head->first_dependent < 0) head->first_dependent = word;
        else places[head->last_dependent].next_sibling = word;
        head->last_dependent = word;
    }
    return places;
}

static int relation_of(const Sentence *s, int word) { return s->places[word].arc ? s->places[word].arc->relation : NOTHING; }

static void describe_siblings(const Sentence *s, const Arc *arc, int32_t *facts) {
    int twins = 0;
    for (int word = s->places[arc->head].first_dependent; word >= 0; word = s->places[word].next_sibling) {
        if (word >= arc->phrase->start && word < arc->phrase->end) continue;
        twins += relation_of(s, word) == arc->relation;
        if (word < arc->dependent) facts[FACT_LEFT_SIBLING] = relation_of(s, word);
        else if (facts[FACT_RIGHT_SIBLING] < 0) facts[FACT_RIGHT_SIBLING] = relation_of(s, word);
    }
    facts[FACT_TWIN_COUNT] = at_most(twins, 2);
}

static void describe_arc(const Sentence *s, const Arc *arc, int32_t *facts) {
    const Token *tokens = s->tokens;
    int head = arc->head, word = arc->dependent, rivals = 0;
    const Place *own = &s->places[word], *above = &s->places[head];
    int first = head == NO_HEAD || word < head ? word : head, last = word < head ? head : word;
    describe_span(tokens, s->arcs->length, first, last + 1, facts);
    describe_heads(tokens, word, own->last_dependent, facts);
    describe_siblings(s, arc, facts);
    facts[FACT_LABEL] = arc->relation;
    facts[FACT_SIDE] = head == NO_HEAD ? 0 : word < head ? -1 : 1;
    facts[FACT_LENGTH_FROM_HEAD] = facts[FACT_SIDE] * rounded(last - first);
    facts[FACT_HEAD_CATEGORY] = tokens[word].category;
    facts[FACT_HEAD_ENDING] = tokens[word].ending;
    facts[FACT_MARKER] = tokens[own->marker].word;
    facts[FACT_LEFT_CHILD] = relation_of(s, own->first_dependent);
    facts[FACT_RIGHT_CHILD] = relation_of(s, own->last_dependent);
    facts[FACT_WORD_BEFORE_SPLIT] = tokens[word < head ? arc->phrase->end - 1 : arc->phrase->start - 1].word;
    facts[FACT_WORD_AFTER_SPLIT] = tokens[word < head ? arc->phrase->end : arc->phrase->start].word;
    if (head == NO_HEAD) return;
    for (int between = first + 1; between < last; between++) rivals += tokens[between].tag == tokens[head].tag;
    facts[FACT_RIVAL_COUNT] = at_most(rivals, 3);
    facts[FACT_PARENT] = relation_of(s, head);
    facts[FACT_PARENT_HEAD_WORD] = tokens[head].word;
    facts[FACT_PARENT_HEAD_TAG] = tokens[head].tag;
    facts[FACT_PARENT_HEAD_CATEGORY] = tokens[head].category;
    facts[FACT_PARENT_MARKER] = tokens[above->marker].word;
    facts[FACT_LIKENESS] = (tokens[head].tag == tokens[word].tag) + (tokens[head].ending == tokens[word].ending) +
                           (tokens[head].category == tokens[word].category) + 3 * (facts[FACT_MARKER] == facts[FACT_PARENT_MARKER]);
}

/* The log odds of its head, whatever the relation. */
static float attachment_of(const Arcs *arcs, const Arc *arc) {
    float posterior = 0;
    for (const Arc *other = arcs->of_pair[pair_index(arcs, arc->dependent, arc->head)]; other; other = other->alike) posterior += other->posterior;
    return trusted(fminf(posterior, 1));
}

void correct_arcs(Workspace *workspace, const phrasal_cues *cues, Arcs *arcs, const Token *tokens, Examples *examples) {
    require(workspace, cues->outcome_count <= 1);
    const Sentence s = {arcs, tokens, find_places(workspace, arcs)};
    for (int word = 0; word < arcs->length; word++) {
        float total = 0;
        for (Arc *arc = arcs->of_word[word]; arc; total += arc->belief, arc = arc->next) {
            if (arc->posterior < LEAST_BELIEF || (arc->posterior > 1 - LEAST_BELIEF && !examples)) continue;
            phrasal_example example;
            describe_arc(&s, arc, example.facts);
            example.facts[FACT_ATTACHMENT] = (int)floorf(attachment_of(arcs, arc));
            example.start = word;
            example.end = arc->head;
            arc->belief = corrected(workspace, cues, &example, arc->posterior, examples);
        }
        /* A word has one arc. */
        for (Arc *arc = arcs->of_word[word]; arc && total > 0; arc = arc->next) arc->belief /= total;
    }
}
