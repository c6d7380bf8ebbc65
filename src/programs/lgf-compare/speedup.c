#include "speedup.h"

#include <math.h>

speedup speedup_of(const study *study, const cell *cell, const entrant *baseline) {
    speedup found = {NULL, NAN, false};
    for (size_t i = 0; !found.base && i < study->cell_count; i++) {
        const struct cell *other = &study->cells[i];
        if (&study->entrants[other->entrant] == baseline && cells_alike(cell, other, 0)) {
            found.base = other;
        }
    }
    if (found.base && outcome_has_numbers(&found.base->outcome) &&
        outcome_has_numbers(&cell->outcome)) {
        const timing own = cell->outcome.time;
        const timing base = found.base->outcome.time;
        found.factor = base.median / own.median;
        found.is_tie = found.base != cell && !timing_leads(own, base) && !timing_leads(base, own);
    }
    return found;
}

int speedup_decimals(double factor) {
    return factor >= 100 || !(factor > 0) ? 0
           : factor >= 1                  ? 1
                                          : (int)fmin(12, 1 - floor(log10(factor)));
}

bool is_fastest(const study *study, const cell *cell) {
    bool fastest = cell->outcome.status == CELL_MET;
    for (size_t i = 0; fastest && i < study->cell_count; i++) {
        const struct cell *other = &study->cells[i];
        fastest = !cells_alike(cell, other, 0) || other->outcome.status != CELL_MET ||
                  !timing_leads(other->outcome.time, cell->outcome.time);
    }
    return fastest;
}
