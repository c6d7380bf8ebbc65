/* The library's empirical costs, and its thresholds for threads. They choose between routes, decide
 * how many threads start, and refuse hopeless work; no accuracy depends on them.
 *
 * Times are seconds on one core of a Zen 3 with AVX2. */
#ifndef LGF_TUNING_H
#define LGF_TUNING_H

/* ---- Limits ---- */

#define LGF_SECONDS_MAX 3600.0
#define LGF_BYTES_ALWAYS_THERE 1e8       /* less than this is not compared with the machine */
#define LGF_GATHER_ENTRIES_MAX 4194304.0 /* of a table to pick points from: 64 MiB with errors */
#define GATHER_ENTRY_SECONDS 4e-9        /* for its fresh memory, and the errors */
#define CLEAR_ENTRY_SECONDS 2e-10        /* a zero that the fast option writes */

/* ---- The work that repays one more thread ---- */

#define THREAD_SECONDS 5e-5
#define BATCH_SECONDS_MAX 1e-4   /* of the points that a thread takes together */
#define HEAT_THREAD_SECONDS 1e-4 /* for the heat kernel, whose estimate is usually high */

/* ---- The heat kernel ---- */

#define HEAT_POINT_SECONDS 1e-6
#define FAR_POINT_SECONDS 5e-8
#define HEAT_TABLE_SECONDS 5e-6
#define HEAT_INDEX_SECONDS 6e-8 /* each index of each axis */
#define HEAT_ENTRY_SECONDS 2e-9
/* Under the fast option the trapezoid rule is quicker, while its nodes times the entries are under
 * this. */
#define FAST_HAND_OVER_WORK 7e4
#define FAST_NODE_ENTRIES 64       /* the entries that cost it as much as a node's sample */
#define SIGNED_POINT_SLOWDOWN 10.0 /* of a point, or a table's set-up, if terms change sign */
#define SIGNED_ENTRY_SLOWDOWN 2.0
#define COMPLEX_SLOWDOWN 4.0      /* on top of those */
#define MEHRSTELLEN_SLOWDOWN 20.0 /* on top of the first, in 3D near the origin */
#define MEHRSTELLEN_NEAR_STEPS 80 /* n + m + l */

/* ---- The FFT method, under LGF_PLANNING_QUICK ---- */

#define FFT_SETUP_SECONDS 5e-6
#define FFT_CALL_SECONDS 4e-8       /* each transform */
#define FFT_POINT_SECONDS 1.9e-9    /* each of its points, up to FFT_CACHED_LENGTH */
#define FFT_DOUBLING_SECONDS 1.6e-9 /* more, for each doubling of the length past that */
#define FFT_CACHED_LENGTH 1600.0
#define FFT_PRIME_SLOWDOWN 5.0
#define FFT_SAMPLE_SECONDS 3e-9   /* each point of a block's first transform */
#define FFT_TWIDDLE_SECONDS 2e-9  /* each e^(i phi) of a block */
#define FFT_TERM_SECONDS 6e-10    /* each term of the sum over residues, for two rows */
#define FFT_STORE_SECONDS 4e-10   /* each entry, where a row is contiguous in a packed table */
#define FFT_SCATTER_SECONDS 8e-10 /* each entry, where it is not */

/* ---- The paper's other methods ---- */

#define TRAPEZOID_TILE_SECONDS 1e-6
#define TRAPEZOID_SAMPLE_SECONDS 3e-9   /* each node of a tile */
#define TRAPEZOID_COSINE_SECONDS 1e-9   /* each node and n */
#define TRAPEZOID_PRODUCT_SECONDS 6e-11 /* each node and entry */
#define TRAPEZOID_ENTRY_SECONDS 2e-9
#define SERIES_POINT_SECONDS 1e-7
#define SERIES_TERM_SECONDS 8e-9
#define ASYMPTOTIC_POINT_SECONDS 1e-7

/* ---- The periodic box and the continuum ---- */

#define BOX_SETUP_SECONDS 5e-6
#define BOX_POINT_SECONDS 2.5e-9 /* of a transform, with its sample */
#define BOX_ENTRY_SECONDS 1e-9
#define CONTINUUM_SETUP_SECONDS 5e-8
#define CONTINUUM_ENTRY_SECONDS 3e-9

#endif
