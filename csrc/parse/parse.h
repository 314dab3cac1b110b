#ifndef PHRASAL_PARSE_H
#define PHRASAL_PARSE_H

#include "chart/chart.h"

void check_plan(Workspace *workspace, const phrasal_plan *plan, const phrasal_sentence *sentence);

/* A chart may take half of the plan's work, which leaves the rest for reading it. */
static inline double chart_work(const phrasal_plan *plan) { return plan->most_work / 2; }

/* Over the spans that the pass's judge or its boundary cues leave open. */
Chart open_pruned_chart(Workspace *workspace, const phrasal_pass *pass, const phrasal_sentence *sentence, double most_work);

/* `chart` is the filled one of the first pass, if that is dense. */
phrasal_status parse_one(Workspace *workspace, const phrasal_plan *plan, const phrasal_sentence *sentence,
                         const Chart *chart, phrasal_result *result);

#endif
