/* The objectives and their proofs, and maximal matchings. */
#include "checks.h"

/* A square with a heavy diagonal. Its perfect matchings weigh 0 + 4 and 2 + 3. */
static const em_edge SQUARE[] = {{0, 1, 0}, {2, 3, 4}, {0, 2, 2}, {1, 3, 3}, {1, 2, 90}};

static void check_objective(uint32_t objective, uint64_t best) {
    em_config config = {.size = sizeof config, .vertices = 4, .epsilon = 0.5, .objective = objective};
    em_matcher *matcher;
    uint32_t parent[8];
    uint64_t dual[8], weight, bound, limit;
    em_edge pairs[2];
    em_proof proof = {.vertices = 4, .parent = parent, .dual = dual, .pairs = pairs};
    OK(em_create(&config, SQUARE, COUNT(SQUARE), &matcher));
    limit = em_max_weight(matcher);
    CHECK(limit == 90 && em_pair_count(matcher) == 2 && em_weight(matcher) == best);
    OK(em_certificate(matcher, parent, dual, COUNT(dual), &proof.nodes, &proof.scale));
    OK(em_pairs(matcher, pairs, COUNT(pairs), &proof.pair_count));
    em_destroy(matcher);

    OK(em_verify_objective(&proof, objective, limit, SQUARE, COUNT(SQUARE), &weight, &bound));
    CHECK(weight == best && bound == best);
    CHECK(em_verify_objective(&proof, 3, limit, SQUARE, COUNT(SQUARE), 0, 0) == EM_ERROR_BAD_ENUM);
    CHECK(em_verify_objective(&proof, objective, 89, SQUARE + 4, 1, 0, 0) == EM_ERROR_WEIGHT_TOO_LARGE);
    proof.pairs = objective == EM_OBJECTIVE_MIN_COST ? SQUARE + 2 : SQUARE;
    CHECK(em_verify_objective(&proof, objective, limit, SQUARE, COUNT(SQUARE), 0, 0) == EM_ERROR_NOT_OPTIMAL);
}

/* Beside one heavy edge, the guarantee alone would let the light ones go unmatched. */
static void check_maximal(void) {
    em_config config = {.size = sizeof config, .vertices = 40, .max_edges = 20, .epsilon = 0.1, .maximal = 1};
    em_edge heavy = {0, 1, 1000};
    em_matcher *matcher;
    OK(em_create(&config, &heavy, 1, &matcher));
    for (uint32_t v = 2; v < 40; v += 2) {
        OK(em_insert(matcher, v, v + 1, 1));
        CHECK(em_mate(matcher, v) == v + 1);
    }
    em_destroy(matcher);
}

void check_objectives(void) {
    check_objective(EM_OBJECTIVE_MOST_PAIRS, 5);
    check_objective(EM_OBJECTIVE_MIN_COST, 4);
    check_maximal();
}
