/* A table's chunks, written one after another, are the table. */
#include "support/check.h"

#include "cli/tables/chunk.h"
#include "harness/random.h"

static void check_cover(int axes, const lgf_range *whole, int64_t limit) {
    chunk all = {.axes = axes};
    chunk_first(&all, whole, INT64_MAX);
    chunk part = {.axes = axes};
    chunk_first(&part, whole, limit);
    const size_t first_count = part.count;
    assert_true(first_count >= 1 && first_count <= (size_t)limit);
    assert_true(first_count == all.count || 2 * first_count > (size_t)limit);
    size_t done = 0;
    do {
        assert_true(part.count >= 1 && part.count <= first_count);
        for (size_t entry = 0; entry < part.count; entry++) {
            int64_t point[LGF_AXES_MAX];
            chunk_locate(&part, entry, point);
            int64_t place = 0;
            for (int axis = 0; axis < axes; axis++) {
                assert_true(point[axis] >= whole[axis].first && point[axis] <= whole[axis].last);
                place = place * lgf_length(whole[axis]) + point[axis] - whole[axis].first;
            }
            assert_int_equal(place, done++);
        }
    } while (chunk_next(&part, whole, limit));
    assert_int_equal(done, all.count);
}

static void chunks_cover_a_table_once_and_in_order(void **state) {
    (void)state;
    random_state random = {3};
    for (int trial = 0; trial < 2000; trial++) {
        lgf_range whole[LGF_AXES_MAX];
        for (int axis = 0; axis < LGF_AXES_MAX; axis++) {
            whole[axis].first = random_integer(&random, -9, 9);
            whole[axis].last = whole[axis].first + random_integer(&random, 0, 8);
        }
        check_cover(2 + trial % 2, whole, (int64_t)random_log_uniform(&random, 1, 300));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(chunks_cover_a_table_once_and_in_order)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
