/* FFTW allocates inside fftw_execute for large prime factors, and for lengths past about 2^18. So
 * it is only given short, smooth lengths, and the others are reduced to those here. */
#include "lib/solver/transform/dft.h"

#include "lib/base/memory.h"
#include "lib/solver/transform/direct.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { UNSPLIT_MAX = 1 << 16 };

/* Empirical: from here on FFTW's unmeasured plans stride through more than the first cache holds,
 * and take two to three times as long for each entry. Four contiguous quarters do not. */
enum { QUARTERED_MIN = 4096 };

/* The lengths are powers of two times one of these odd numbers. Empirical: with any other, FFTW's
 * unmeasured plans are up to twice as slow. */
int64_t lgf_dft_friendly(int64_t minimum) {
    static const int odd_parts[] = {1, 3, 5, 7, 25, 35};
    int64_t best = INT64_MAX;
    for (size_t i = 0; i < sizeof odd_parts / sizeof *odd_parts; i++) {
        int64_t size = 2 * (int64_t)odd_parts[i];
        while (size < minimum) {
            size *= 2;
        }
        best = size < best ? size : best;
    }
    return best;
}

/* Empirical: up to here plain sums beat Bluestein's two transforms of over twice the length. */
enum { DIRECT_DFT_MAX = 112 };

int64_t lgf_dft_room(int64_t length) {
    return length <= DIRECT_DFT_MAX || lgf_fftw_size(length) == length
               ? length
               : lgf_dft_friendly(2 * length - 1);
}

static void run_planned(const lgf_dft *dft, lgf_complex *in, lgf_complex *out) {
    fftw_execute_dft(dft->plans[0], (fftw_complex *)in, (fftw_complex *)out);
    if (dft->twiddles) {
        LGF_SIMD_SELECT(lgf_multiply_entries, dft->isa)(dft->size, out, false, dft->twiddles, in);
        fftw_execute_dft(dft->plans[1], (fftw_complex *)in, (fftw_complex *)out);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): each level has a quarter of the size */
static void run_smooth(const lgf_dft *dft, lgf_complex *in, lgf_complex *out) {
    if (!dft->quarter) {
        run_planned(dft, in, out);
        return;
    }
    const int64_t count = dft->quarter->size;
    for (int64_t k = 0; k < count; k++) {
        for (int64_t j = 0; j < 4; j++) {
            out[j * count + k] = in[4 * k + j];
        }
    }
    for (int64_t j = 0; j < 4; j++) {
        run_smooth(dft->quarter, out + j * count, in + j * count);
    }
    LGF_SIMD_SELECT(lgf_join_quarters, dft->isa)(count, in, dft->twiddles, out);
}

/* Bluestein's method (IEEE Trans. Audio Electroacoust. 18, 1970): with w_j = e^(-i pi j^2 /
 * length), X_k = w_k sum over j of x_j w_j conj(w_(k-j)). The inverse transform of that convolution
 * is the conjugate of the forward one of the conjugate. */
static void run_convolution(const lgf_dft *dft, lgf_complex *in, lgf_complex *out) {
    lgf_entry_products *multiply = LGF_SIMD_SELECT(lgf_multiply_entries, dft->isa);
    multiply(dft->length, in, false, dft->chirp, in);
    memset(in + dft->length, 0, (size_t)(dft->size - dft->length) * sizeof *in);
    run_smooth(dft, in, out);
    multiply(dft->size, out, true, dft->chirp + dft->length, in);
    run_smooth(dft, in, out);
    multiply(dft->length, out, true, dft->chirp, out);
}

void lgf_dft_run(const lgf_dft *dft, lgf_complex *in, lgf_complex *out) {
    if (dft->direct) {
        LGF_SIMD_SELECT(lgf_direct_dft_run, dft->isa)(dft->direct, in, out);
    } else if (dft->chirp) {
        run_convolution(dft, in, out);
    } else if (dft->twiddles) {
        run_smooth(dft, in, out);
    } else {
        fftw_execute_dft(dft->plans[0], (fftw_complex *)in, (fftw_complex *)out);
    }
}

/* Whether a plan has a buffered step, which allocates as it runs. FFTW_MEASURE may choose one
 * despite FFTW_NO_BUFFERING, and only the plan's text shows it. */
static bool may_allocate(fftw_plan plan) {
    char *text = fftw_sprint_plan(plan);
    const bool buffered = !text || strstr(text, "buf");
    free(text);
    return buffered;
}

static lgf_status plan_whole(lgf_dft *dft, lgf_transform transform, int32_t planning) {
    transform.axes[0] = (fftw_iodim64){dft->size, 1, 1};
    lgf_status status = lgf_fftw_plan(&dft->plans[0], &transform, planning);
    if (status == LGF_OK && planning == LGF_PLANNING_MEASURE && may_allocate(dft->plans[0])) {
        lgf_fftw_destroy(dft->plans[0]);
        status = lgf_fftw_plan(&dft->plans[0], &transform, LGF_PLANNING_QUICK);
    }
    return status;
}

static lgf_status make_twiddles(lgf_dft *dft, int64_t radix) {
    const int64_t rest = dft->size / radix;
    dft->twiddles = lgf_allocate((size_t)dft->size, sizeof *dft->twiddles);
    if (!dft->twiddles) {
        return LGF_NO_MEMORY;
    }
    for (int64_t j = 0; j < radix; j++) {
        for (int64_t k = 0; k < rest; k++) {
            dft->twiddles[j * rest + k] = lgf_root_of_unity(j * k, dft->size);
        }
    }
    return LGF_OK;
}

/* One step of Cooley and Tukey: `radix` transforms of length `rest`, the twiddle factors, and
 * `rest` transforms of length `radix`. */
static lgf_status plan_split(lgf_dft *dft, lgf_transform transform) {
    int64_t radix = 2;
    while (dft->size % radix != 0 || dft->size / radix > UNSPLIT_MAX) {
        radix++;
    }
    const int64_t rest = dft->size / radix;
    if (make_twiddles(dft, radix) != LGF_OK) {
        return LGF_NO_MEMORY;
    }
    transform.axes[0] = (fftw_iodim64){rest, radix, 1};
    transform.batch[0] = (fftw_iodim64){radix, 1, rest};
    const lgf_status status = lgf_fftw_plan(&dft->plans[0], &transform, LGF_PLANNING_QUICK);
    transform.axes[0] = (fftw_iodim64){radix, rest, rest};
    transform.batch[0] = (fftw_iodim64){rest, 1, 1};
    return status == LGF_OK ? lgf_fftw_plan(&dft->plans[1], &transform, LGF_PLANNING_QUICK)
                            : status;
}

static lgf_status make_chirp(lgf_dft *dft, lgf_complex *in, lgf_complex *out) {
    dft->chirp = lgf_allocate((size_t)(dft->length + dft->size), sizeof *dft->chirp);
    if (!dft->chirp) {
        return LGF_NO_MEMORY;
    }
    memset(in, 0, (size_t)dft->size * sizeof *in);
    for (int64_t j = 0; j < dft->length; j++) {
        dft->chirp[j] = lgf_root_of_unity(j * j, 2 * dft->length);
        in[j] = in[j ? dft->size - j : 0] = lgf_conjugate(dft->chirp[j]) / (double)dft->size;
    }
    run_smooth(dft, in, out);
    for (int64_t k = 0; k < dft->size; k++) {
        dft->chirp[dft->length + k] = lgf_conjugate(out[k]);
    }
    return LGF_OK;
}

static bool is_quartered(int64_t size, int32_t planning) {
    return size % 16 == 0 &&
           size >= (planning == LGF_PLANNING_MEASURE ? UNSPLIT_MAX + 1 : QUARTERED_MIN);
}

/* NOLINTNEXTLINE(misc-no-recursion): as in run_smooth */
lgf_status lgf_dft_find(lgf_dft **list, int64_t length, const lgf_options *options, lgf_complex *in,
                        lgf_complex *out, const lgf_dft **found) {
    for (*found = *list; *found; *found = (*found)->next) {
        if ((*found)->length == length) {
            return LGF_OK;
        }
    }
    lgf_dft *dft = lgf_allocate(1, sizeof *dft);
    if (!dft) {
        return LGF_NO_MEMORY;
    }
    *dft = (lgf_dft){
        .length = length, .next = *list, .size = lgf_dft_room(length), .isa = options->isa};
    *found = *list = dft;
    if (lgf_fftw_size(dft->size) != dft->size) {
        dft->direct = lgf_direct_dft(length);
        return dft->direct ? LGF_OK : LGF_NO_MEMORY;
    }
    const lgf_transform transform = {.kind = LGF_TRANSFORM_FORWARD,
                                     .in = in,
                                     .out = out,
                                     .flags = FFTW_NO_BUFFERING | FFTW_DESTROY_INPUT};
    lgf_status status = LGF_OK;
    if (is_quartered(dft->size, options->planning)) {
        status = lgf_dft_find(list, dft->size / 4, options, in, out, &dft->quarter);
        status = status == LGF_OK ? make_twiddles(dft, 4) : status;
    } else {
        status = dft->size <= UNSPLIT_MAX ? plan_whole(dft, transform, options->planning)
                                          : plan_split(dft, transform);
    }
    return status == LGF_OK && dft->size != dft->length ? make_chirp(dft, in, out) : status;
}

void lgf_dft_destroy_list(lgf_dft *list) {
    while (list) {
        lgf_dft *next = list->next;
        lgf_fftw_destroy(list->plans[0]);
        lgf_fftw_destroy(list->plans[1]);
        free(list->twiddles);
        free(list->chirp);
        free(list->direct);
        free(list);
        list = next;
    }
}
