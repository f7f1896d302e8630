/* entromatch: a near-maximum-weight matching in a changing general graph, with a proof after every update.
 * C99 or C++. SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * Errors     A call that fails changes nothing and writes no output. Null pointers are refused, except for
 *            empty arrays and where noted; a query without a status then returns 0 or EM_NONE.
 * Ownership  The library keeps no pointer that it is given. An object is one block of memory, taken by its
 *            create call and returned by its destroy call; no call on it in between allocates. Output arrays
 *            must not overlap. Strings are static.
 * Threads    There is no global state, and an object may move between threads. Calls that take it as const
 *            may run at once; any other call needs it alone.
 */
#ifndef ENTROMATCH_H
#define ENTROMATCH_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The version of this header, and that of the library, in the same form. */
#define EM_VERSION "0.1.0"
const char *em_version(void);

/* ---- Statuses ---- */

typedef int32_t em_status;
enum {
    EM_OK = 0,                        /* success */
    EM_ERROR_NULL = 1,                /* a required pointer is null */
    EM_ERROR_CONFIG_SIZE = 2,         /* see em_config */
    EM_ERROR_BAD_ENUM = 3,            /* an enumerated value is unknown */
    EM_ERROR_BAD_EPSILON = 4,         /* epsilon is out of range */
    EM_ERROR_TOO_MANY_VERTICES = 5,   /* the number of vertices is past the limit */
    EM_ERROR_TOO_MANY_EDGES = 6,      /* the number of edges is past the limit */
    EM_ERROR_WEIGHT_LIMIT = 7,        /* max_weight is past the limit, alone or times the number of vertices */
    EM_ERROR_ENGINE_UNAVAILABLE = 8,  /* the library was built without this engine */
    EM_ERROR_NO_MEMORY = 9,           /* the allocator refused */
    EM_ERROR_SIZE = 10,               /* a size does not fit the address space */
    EM_ERROR_SHORT_BUFFER = 11,       /* an output array is too short */
    EM_ERROR_UNKNOWN_VERTEX = 12,     /* there is no such vertex */
    EM_ERROR_SELF_LOOP = 13,          /* an edge joins a vertex to itself */
    EM_ERROR_REPEATED_EDGE = 14,      /* the edge is there already */
    EM_ERROR_MISSING_EDGE = 15,       /* there is no such edge */
    EM_ERROR_ZERO_WEIGHT = 16,        /* an edge has weight 0 */
    EM_ERROR_WEIGHT_TOO_LARGE = 17,   /* an edge is heavier than max_weight */
    EM_ERROR_FULL = 18,               /* there would be more than max_edges edges */
    EM_ERROR_BAD_CERTIFICATE = 19,    /* the certificate is malformed */
    EM_ERROR_UNCOVERED = 20,          /* the certificate does not cover an edge */
    EM_ERROR_NOT_A_MATCHING = 21,     /* the pairs are not a matching of the edges */
    EM_ERROR_INTERNAL = 22,           /* a bug in the library; the object can only be destroyed */
    EM_ERROR_BAD_VALUE = 23,          /* a fractional value is not from 0 to 1 */
    EM_ERROR_OUTSIDE_POLYTOPE = 24,   /* no matching in the support of x is heavy enough */
    EM_ERROR_BAD_PARAMETER = 25,      /* mu, gamma or the accuracy is out of range */
    EM_ERROR_NOT_OPTIMAL = 26         /* the certificate does not prove that the pairs are best */
};
const char *em_status_name(em_status status);    /* such as "EM_ERROR_FULL" */
const char *em_status_message(em_status status); /* in words */

/* ---- Making a matcher ---- */

#define EM_NONE UINT32_MAX /* no vertex, or no set */

enum { EM_ENGINE_AUTO = 0, EM_ENGINE_ENTROPY = 1, EM_ENGINE_DIRECT = 2 };
enum { EM_ROUNDING_DEFAULT = 0, EM_ROUNDING_SAMPLED = 1, EM_ROUNDING_BITWISE = 2 };
/* The greatest weight; or the most pairs, and among such matchings the greatest or the least weight. The last
 * two are solved exactly, whatever epsilon is, and take weights from 0 to min(2^53, 2^60 / vertices). */
enum { EM_OBJECTIVE_MAX_WEIGHT = 0, EM_OBJECTIVE_MOST_PAIRS = 1, EM_OBJECTIVE_MIN_COST = 2 };

typedef struct em_matcher em_matcher;

/* An undirected edge. Under EM_OBJECTIVE_MAX_WEIGHT, weights start at 1. */
typedef struct em_edge {
    uint32_t u, v;
    uint64_t weight;
} em_edge;

/* Zero it, then set `size` and what you need. It grows only at its end. A shorter one, down to `epsilon`,
 * has 0 in the fields that it lacks; a longer one must have 0 in the fields that the library lacks. */
typedef struct em_config {
    uint32_t size;       /* sizeof(em_config) */
    uint32_t vertices;   /* ids are 0 .. vertices-1; at most 2^28 */
    uint32_t max_edges;  /* most edges alive at once, at most 2^30; 0: as many as em_create is given */
    uint32_t engine;     /* EM_ENGINE_* */
    uint64_t max_weight; /* heaviest edge ever, at most 2^53 and under 2^63 / vertices; 0: the heaviest given */
    uint64_t seed;       /* the same seed and updates give the same output */
    double epsilon;      /* in [0, 1): weight >= (1 - epsilon) * upper bound; 0 keeps an exact optimum */
    uint32_t rounding;   /* EM_ROUNDING_*, for the entropy engine */
    uint32_t deferred;   /* not 0: creation and updates leave all searching to em_improve */
    uint32_t maximal;    /* not 0: no live edge ever joins two unmatched vertices */
    uint32_t objective;  /* EM_OBJECTIVE_* */
} em_config;

/* The most that em_create asks of the allocator for the same arguments. */
em_status em_footprint(const em_config *config, const em_edge *edges, size_t count, size_t *bytes);
em_status em_create(const em_config *config, const em_edge *edges, size_t count, em_matcher **out);
void em_destroy(em_matcher *matcher); /* accepts null */

/* ---- Updates. Unless the matcher is deferred, each ends with the guarantee restored. ---- */

em_status em_insert(em_matcher *matcher, uint32_t u, uint32_t v, uint64_t weight);
em_status em_delete(em_matcher *matcher, uint32_t u, uint32_t v);
em_status em_set_weight(em_matcher *matcher, uint32_t u, uint32_t v, uint64_t weight);
em_status em_remove_vertex(em_matcher *matcher, uint32_t v); /* deletes its edges; the id stays usable */
em_status em_set_epsilon(em_matcher *matcher, double epsilon);

/* ---- Bounded work ---- */

/* A deferred matcher always has a valid matching and a true bound. Passing 0 restores the guarantee. */
em_status em_set_deferred(em_matcher *matcher, uint32_t deferred);
/* Works toward the guarantee for about `budget` units, resuming the last call. `work` (may be null) gets
 * the units spent. */
em_status em_improve(em_matcher *matcher, uint64_t budget, uint64_t *work);
uint32_t em_is_guaranteed(const em_matcher *matcher); /* 1 if weight >= (1 - epsilon) * upper bound */

/* ---- Results. Those without a status take constant time. ---- */

uint32_t em_mate(const em_matcher *matcher, uint32_t v); /* EM_NONE if unmatched or unknown */
uint64_t em_weight(const em_matcher *matcher);
uint64_t em_upper_bound(const em_matcher *matcher); /* no matching of the live edges weighs more */
uint64_t em_max_weight(const em_matcher *matcher);  /* as configured, or as em_create chose it */
uint32_t em_pair_count(const em_matcher *matcher);
uint32_t em_edge_count(const em_matcher *matcher);

/* Writes the matched edges. A capacity of vertices / 2 always suffices. */
em_status em_pairs(const em_matcher *matcher, em_edge *pairs, size_t capacity, size_t *count);

enum { EM_CHANGE_BROKEN = 0, EM_CHANGE_MADE = 1 };
typedef struct em_change {
    uint32_t kind; /* EM_CHANGE_* */
    uint32_t u, v;
} em_change;

/* Takes up to `capacity` of the net changes to the matching since they were last taken (at first, since the
 * empty matching), in time proportional to their number. The rest wait for the next call. */
em_status em_drain_changes(em_matcher *matcher, em_change *changes, size_t capacity, size_t *count);

/* Totals since creation: units of work as em_improve counts them, blossom searches, and the entropy
 * engine's rebuilds and solver sweeps. */
enum {
    EM_COUNTER_WORK = 0,
    EM_COUNTER_SEARCHES = 1,
    EM_COUNTER_REBUILDS = 2,
    EM_COUNTER_SWEEPS = 3,
    EM_COUNTER_ENGINE = 4,          /* the engine in charge: EM_ENGINE_DIRECT or EM_ENGINE_ENTROPY */
    EM_COUNTER_DIRECT_UPDATES = 5,  /* the changes of one edge that each engine has served */
    EM_COUNTER_ENTROPY_UPDATES = 6,
    EM_COUNTER_ESCALATIONS = 7,     /* the entropy engine's passes over the graph beside its due rebuilds */
    EM_COUNTER_FALLBACKS = 8        /* how often it had to leave the graph to the direct engine */
};
em_status em_counter(const em_matcher *matcher, uint32_t counter, uint64_t *value);

/* ---- The proof ---- */

/* Writes the proof of em_upper_bound, a forest. Nodes 0 .. vertices-1 are the vertices and the others are
 * odd sets of them; parent[i] is the smallest set around node i, or EM_NONE, and its dual is dual[i] / *scale.
 * The duals of an edge's ends and of the sets that hold both reach its weight. So the vertex duals, plus each
 * set's dual times floor(size / 2), bound every matching. A capacity of 2 * vertices always suffices.
 * Under the other objectives the weights carry a bonus for each pair, which em_verify_objective adds. */
em_status em_certificate(const em_matcher *matcher, uint32_t *parent, uint64_t *dual, size_t capacity,
                         size_t *nodes, uint64_t *scale);

/* A certificate and a matching, from any source. */
typedef struct em_proof {
    uint32_t vertices;
    const uint32_t *parent;
    const uint64_t *dual;
    size_t nodes;
    uint64_t scale;
    const em_edge *pairs; /* their weights are ignored */
    size_t pair_count;
} em_proof;

/* Checks a proof against your own edges, with code that shares no logic with the matcher. On success the
 * pairs are a matching of *weight, and none weighs over *upper_bound; either pointer may be null. It borrows
 * one block from the allocator, of at most the size that em_verify_footprint gives. */
em_status em_verify(const em_proof *proof, const em_edge *edges, size_t count, uint64_t *weight,
                    uint64_t *upper_bound);
/* The same under any objective. The proof depends on `max_weight`, so pass that of em_max_weight. Under the two
 * that put pairs first it succeeds only if the pairs are best, and then *upper_bound is *weight. */
em_status em_verify_objective(const em_proof *proof, uint32_t objective, uint64_t max_weight, const em_edge *edges,
                              size_t count, uint64_t *weight, uint64_t *upper_bound);
em_status em_verify_footprint(uint32_t vertices, size_t nodes, size_t *bytes);

/* ---- Rounding: a matching M inside the support of your own changing fractional matching x, with
 * w(M) >= (1 - epsilon) w.x. Calls mirror the matcher's; `engine` and `deferred` do not apply. ---- */

typedef struct em_rounder em_rounder;

/* An edge and its x, from 0 to 1. */
typedef struct em_entry {
    uint32_t u, v;
    uint64_t weight;
    double value;
} em_entry;

/* The sparsifier starts with about 2^depth edges for each unit of x. Pass EM_NONE for the default. */
em_status em_rounder_footprint(const em_config *config, uint32_t depth, const em_entry *entries, size_t count,
                               size_t *bytes);
em_status em_rounder_create(const em_config *config, uint32_t depth, const em_entry *entries, size_t count,
                            em_rounder **out);
void em_rounder_destroy(em_rounder *rounder);
/* Adds, changes or, with value 0, removes an entry. Lower values before raising others. */
em_status em_rounder_set(em_rounder *rounder, uint32_t u, uint32_t v, uint64_t weight, double value);
uint32_t em_rounder_mate(const em_rounder *rounder, uint32_t v);
uint64_t em_rounder_weight(const em_rounder *rounder);
double em_rounder_fractional_weight(const em_rounder *rounder); /* w.x */

/* ---- Fractional matchings: a point x of the matching polytope, odd sets included, with
 * w.x >= (1 - epsilon) * upper bound. Calls mirror the matcher's; `deferred` does not apply. ---- */

typedef struct em_fractional em_fractional;

em_status em_fractional_footprint(const em_config *config, const em_edge *edges, size_t count, size_t *bytes);
em_status em_fractional_create(const em_config *config, const em_edge *edges, size_t count, em_fractional **out);
void em_fractional_destroy(em_fractional *fractional);
em_status em_fractional_insert(em_fractional *fractional, uint32_t u, uint32_t v, uint64_t weight);
em_status em_fractional_delete(em_fractional *fractional, uint32_t u, uint32_t v);
em_status em_fractional_set_weight(em_fractional *fractional, uint32_t u, uint32_t v, uint64_t weight);
em_status em_fractional_remove_vertex(em_fractional *fractional, uint32_t v);
double em_fractional_x(const em_fractional *fractional, uint32_t u, uint32_t v); /* 0 without such an edge */
double em_fractional_value(const em_fractional *fractional);                     /* w.x */
uint64_t em_fractional_upper_bound(const em_fractional *fractional);
/* Writes the edges with x > 0. A capacity of the number of live edges always suffices. */
em_status em_fractional_support(const em_fractional *fractional, em_entry *entries, size_t capacity,
                                size_t *count);
em_status em_fractional_certificate(const em_fractional *fractional, uint32_t *parent, uint64_t *dual,
                                    size_t capacity, size_t *nodes, uint64_t *scale);

/* One solve of: maximise the sum of w x (1 + mu ln(gamma / (w x))) over the matching polytope. */
typedef struct em_entropy_config {
    uint32_t size; /* sizeof(em_entropy_config); it grows as em_config does */
    uint32_t vertices;
    double mu;           /* from 1e-5 to 1 */
    double gamma;        /* from 1 to 1e50; 0: a bound on the weight of a matching */
    double accuracy;     /* the relative duality gap to stop at; 0: 0.01 */
    uint64_t max_sweeps; /* passes over the graph; 0: 2000 */
} em_entropy_config;

typedef struct em_entropy_result {
    double value;                      /* w.x */
    double objective, objective_bound; /* of x, and of no point more */
    double gamma;
    uint64_t sweeps;
    uint32_t converged; /* 0 if the sweeps ran out; x is in the polytope either way */
} em_entropy_result;

/* Writes x for each of the `count` edges. It borrows one block from the allocator. `result` may be null. */
em_status em_solve_entropy(const em_entropy_config *config, const em_edge *edges, size_t count, double *x,
                           em_entropy_result *result);
em_status em_solve_entropy_footprint(const em_entropy_config *config, size_t count, size_t *bytes);

/* ---- Bare metal. Built for a target with no operating system, the library calls these, which you define. ---- */

void *em_hook_alloc(size_t bytes, size_t alignment); /* may return null; alignment is at most 16 */
void em_hook_free(void *block, size_t bytes);
/* A bug in the library, in place of EM_ERROR_INTERNAL. Do not return. `file` has no terminating NUL. */
void em_hook_panic(const char *file, size_t file_length, uint32_t line);

#ifdef __cplusplus
}
#endif
#endif
