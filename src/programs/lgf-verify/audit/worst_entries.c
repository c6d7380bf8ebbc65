#include "audit/worst_entries.h"

/* The outcome comes first, so that noise in an untested entry cannot crowd out a failure. */
static bool is_worse(entry_judgement a, entry_judgement b) {
    return a.outcome != b.outcome ? a.outcome > b.outcome
                                  : a.errors[ERROR_OVER_ALLOWED] > b.errors[ERROR_OVER_ALLOWED];
}

/* One step of an insertion sort: overwrites `place`, and moves the entry up from there. */
static void insert(worst_entries *worst, size_t place, size_t entry, const true_values *truth,
                   const criterion *criterion) {
    size_t *entries = worst->entries;
    const entry_judgement inserted = judge_entry(truth, criterion, entry);
    for (; place > 0 && is_worse(inserted, judge_entry(truth, criterion, entries[place - 1]));
         place--) {
        entries[place] = entries[place - 1];
    }
    entries[place] = entry;
}

void worst_choose(worst_entries *worst, size_t wanted, const true_values *truth,
                  const criterion *criterion, const audit_tally *tally) {
    worst->count = 0;
    entry_judgement mildest = {0};
    for (size_t i = 0; i < truth->table->count; i++) {
        const bool room = worst->count < wanted;
        if (room || is_worse(judge_entry(truth, criterion, i), mildest)) {
            worst->count += room;
            insert(worst, worst->count - 1, i, truth, criterion);
            mildest = judge_entry(truth, criterion, worst->entries[worst->count - 1]);
        }
    }
    for (error_measure measure = 0; measure < ERROR_MEASURES; measure++) {
        bool listed = false;
        for (size_t k = 0; k < worst->count; k++) {
            listed = listed || worst->entries[k] == tally->largest[measure];
        }
        if (!listed) {
            insert(worst, worst->count++, tally->largest[measure], truth, criterion);
        }
    }
}

void worst_sort(worst_entries *worst, const true_values *truth, const criterion *criterion) {
    for (size_t k = 1; k < worst->count; k++) {
        insert(worst, k, worst->entries[k], truth, criterion);
    }
}
