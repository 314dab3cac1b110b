/* From cues with their values to the hashes that a compiled grammar keeps. */
#include "cues/table.h"

typedef LIST(phrasal_packed_cue) Packed;

static void begin_template(Workspace *workspace, Packed *out, phrasal_template template) {
    PUSH(workspace, *out) = (phrasal_packed_cue){.outcome = -1};
    for (int i = 0; i < template_size(template); i++) {
        int fact = template.facts[i], outcome = -1 - fact / 64;
        if (outcome != out->at[out->count - 1].outcome) PUSH(workspace, *out) = (phrasal_packed_cue){.outcome = outcome};
        out->at[out->count - 1].key |= (uint64_t)1 << fact % 64;
    }
}

phrasal_status phrasal_pack_cues(Workspace *workspace, const phrasal_cue *list, int32_t count,
                                 const phrasal_packed_cue **packed, int32_t *packed_count) {
    ENTER(workspace);
    Packed out = {0};
    for (const phrasal_cue *cue = list; cue < list + count; cue++) {
        if (cue == list || memcmp(&cue->tested, &cue[-1].tested, sizeof cue->tested)) begin_template(workspace, &out, cue->tested);
        require(workspace, cue->outcome >= 0);
        PUSH(workspace, out) = (phrasal_packed_cue){hash_of_cue(cue->tested, cue->values), cue->outcome, cue->weight};
    }
    *packed = out.at;
    *packed_count = out.count;
    return PHRASAL_OK;
}
