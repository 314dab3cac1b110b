#ifndef PHRASAL_PREDICTION_H
#define PHRASAL_PREDICTION_H

#include "chart/chart.h"

/* Gives the result its chances, from the whole chart of a grammar that predicts. */
phrasal_status predict(Workspace *workspace, const Chart *chart, phrasal_result *result);

#endif
