#include "cues/tokens.h"

const phrasal_fact phrasal_facts[PHRASAL_FACT_COUNT] = {
#define FACT(name, type) {#name, PHRASAL_A_##type},
#include "cues/facts.def"
#undef FACT
};

static const float LEAST_KEY_COUNT = 2.5f;
enum { NOTHING = -1 };
enum { ENDING_KEY = 3 }; /* a token's keys are any rare word, its shape, and then that with ever more of its ending */

static Token *new_tokens(Workspace *workspace, const Grammar *g, const phrasal_sentence *sentence) {
    Token *tokens = NEW(workspace, Token, sentence->length + 2 * MARGIN) + MARGIN;
    for (int i = -MARGIN; i < sentence->length + MARGIN; i++)
        tokens[i] = (Token){.word = NOTHING, .ending = NOTHING, .tag = NOTHING, .other_tag = NOTHING, .category = NOTHING};
    for (int i = 0; i < sentence->length; i++) {
        Token *token = &tokens[i];
        for (int k = sentence->key_starts[i]; k < sentence->key_starts[i + 1]; k++) {
            if (g->key_total[sentence->keys[k]] < LEAST_KEY_COUNT) continue;
            token->word = sentence->keys[k];
            if (k - sentence->key_starts[i] <= ENDING_KEY) token->ending = token->word;
        }
        if (token->word == NOTHING) continue;
        token->tag = g->key_tags[token->word].likeliest;
        token->other_tag = g->key_tags[token->word].second;
    }
    return tokens;
}

static bool has_kind(const Grammar *g, const Token *token, int kind) { return token->tag >= 0 && g->label_kinds[token->tag] & kind; }

static Token *with_landmarks(Token *tokens, const Grammar *g, int length) {
    tokens[0].previous_mark = tokens[0].previous_verb = NOTHING;
    for (int i = 0; i < length; i++) {
        bool is_mark = has_kind(g, &tokens[i], PHRASAL_MARK), is_verb = has_kind(g, &tokens[i], PHRASAL_VERB);
        tokens[i + 1].marks_before = tokens[i].marks_before + is_mark;
        tokens[i + 1].verbs_before = tokens[i].verbs_before + is_verb;
        tokens[i + 1].previous_mark = is_mark ? i : tokens[i].previous_mark;
        tokens[i + 1].previous_verb = is_verb ? i : tokens[i].previous_verb;
    }
    tokens[length].next_mark = length;
    for (int i = length; i-- > 0;) tokens[i].next_mark = has_kind(g, &tokens[i], PHRASAL_MARK) ? i : tokens[i + 1].next_mark;
    return tokens;
}

const Token *guess_tokens(Workspace *workspace, const Grammar *g, const phrasal_sentence *sentence) {
    return with_landmarks(new_tokens(workspace, g, sentence), g, sentence->length);
}

Token *tagged_tokens(Workspace *workspace, const Grammar *g, const phrasal_sentence *sentence, const int *tags) {
    Token *tokens = new_tokens(workspace, g, sentence);
    for (int i = 0; i < sentence->length; i++) tokens[i].tag = tags[i];
    return with_landmarks(tokens, g, sentence->length);
}

void describe_span(const Token *tokens, int length, int start, int end, int32_t *facts) {
    const Token *first = tokens + start, *last = tokens + end - 1, *after = tokens + end;
    int width = end - start, marks = after->marks_before - first->marks_before;
    memset(facts, 0xFF, PHRASAL_FACT_COUNT * sizeof *facts);
    facts[FACT_SECOND_TAG_BEFORE] = first[-2].tag;  facts[FACT_SECOND_WORD_BEFORE] = first[-2].word;
    facts[FACT_TAG_BEFORE] = first[-1].tag;         facts[FACT_WORD_BEFORE] = first[-1].word;
    facts[FACT_FIRST_TAG] = first->tag;             facts[FACT_FIRST_WORD] = first->word;
    facts[FACT_LAST_TAG] = last->tag;               facts[FACT_LAST_WORD] = last->word;
    facts[FACT_TAG_AFTER] = after->tag;             facts[FACT_WORD_AFTER] = after->word;
    facts[FACT_SECOND_TAG_AFTER] = after[1].tag;    facts[FACT_SECOND_WORD_AFTER] = after[1].word;
    facts[FACT_ENDING_BEFORE] = first[-1].ending;   facts[FACT_FIRST_ENDING] = first->ending;
    facts[FACT_LAST_ENDING] = last->ending;         facts[FACT_ENDING_AFTER] = after->ending;
    facts[FACT_OTHER_FIRST_TAG] = first->other_tag; facts[FACT_OTHER_TAG_AFTER] = after->other_tag;
    if (width > 1) facts[FACT_SECOND_TAG] = first[1].tag;
    if (width > 2) facts[FACT_SECOND_LAST_TAG] = last[-1].tag;
    if (width > 4) facts[FACT_THIRD_TAG] = first[2].tag;
    if (marks > 0) facts[FACT_FIRST_MARK] = tokens[first->next_mark].word;
    if (marks > 1) facts[FACT_LAST_MARK] = tokens[after->previous_mark].word;
    facts[FACT_MARK_BEFORE] = tokens[first->previous_mark].word;
    facts[FACT_MARK_AFTER] = tokens[after->next_mark].word;
    facts[FACT_VERB_BEFORE] = tokens[first->previous_verb].word;
    facts[FACT_LENGTH] = rounded(width);
    facts[FACT_LENGTH_BEFORE] = rounded(start);
    facts[FACT_LENGTH_AFTER] = rounded(length - end);
    facts[FACT_LENGTH_FROM_VERB] = first->previous_verb < 0 ? 0 : rounded(start - first->previous_verb);
    facts[FACT_MARK_COUNT] = at_most(marks, 4);
    facts[FACT_VERB_COUNT] = at_most(after->verbs_before - first->verbs_before, 3);
    facts[FACT_LATER_VERB_COUNT] = at_most(tokens[length].verbs_before - after->verbs_before, 2);
}

void describe_heads(const Token *tokens, int head, int object, int32_t *facts) {
    facts[FACT_HEAD_TAG] = tokens[head].tag;     facts[FACT_HEAD_WORD] = tokens[head].word;
    facts[FACT_OBJECT_TAG] = tokens[object].tag; facts[FACT_OBJECT_WORD] = tokens[object].word;
}
