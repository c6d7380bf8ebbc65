/* The solver's empirical costs. They choose between routes, decide how many threads start, and
 * refuse hopeless work. Times are seconds on one core of a Zen 3 with AVX2. */
#ifndef LGF_SOLVER_COSTS_H
#define LGF_SOLVER_COSTS_H

/* The grid nodes whose work repays one more thread. */
#define SOLVER_THREAD_NODES 8192

/* Fast diagonalisation beats the passes up to this many multiplications for each double of u and
 * each axis. */
#define SMALL_PRODUCTS_MAX 48.0

/* ---- Tabulating and transforming a kernel ---- */

#define SPECTRUM_SECONDS 2e-5       /* for each table */
#define SPECTRUM_ENTRY_SECONDS 2e-8 /* for each of its entries */

/* ---- A solve, there and back. They choose between padding and James's method ---- */

#define JAMES_NODES_MIN 1024 /* on smaller grids it is not worth an estimate */
/* James's method is taken if its estimate is under this fraction of that for padding. The margin is
 * for the errors of both. */
#define JAMES_RATIO_MAX 0.95
/* Its tables and faces may take this many times the memory of u. Padding needs as much. */
#define JAMES_ARRAYS_MAX 2.0

#define LINE_SECONDS 5e-8         /* for each line that is transformed */
#define BUTTERFLY_SECONDS 6e-10   /* times length * log2(length) */
#define WALL_ENTRY_SECONDS 3.5e-9 /* for each entry of a line between walls, besides */
#define SWEPT_ENTRY_SECONDS 2.2e-9

#define STORED_ENTRY_SECONDS 2e-9     /* for each entry that James's method stores */
#define STORED_LAYER_SECONDS 1e-9     /* and for each layer of the faces */
#define FACE_TRANSFORM_SECONDS 1e-8   /* for each double of the faces, to its nodes and back */
#define FACE_CONVOLUTION_SECONDS 3e-8 /* and for the convolution in its plane */
#define EDGE_ROW_SECONDS 7e-8         /* for each row that is convolved along an edge */
#define PRODUCT_SECONDS 4e-11         /* for each term of the matrix products across an edge */
#define UNFILTERED_FRACTION 0.6       /* the time of those rows, where some of them are filtered */

/* ---- A solve across ranks ---- */

#define SENT_BYTE_SECONDS 1e-9

#define PLANE_NODE_SECONDS 3e-8 /* for each node of a plane that one rank solves alone */
#define SPLIT_NODE_SECONDS 6e-8 /* the same where several ranks split it, with their exchanges */
#define MESSAGE_SECONDS 4e-6    /* for a message and its answer */
#define PEER_SECONDS 2e-7       /* for each rank in a round's exchanges, even without a message */

#endif
