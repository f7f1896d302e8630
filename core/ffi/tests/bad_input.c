/* Every mistake that a caller can make gets its own status, and changes nothing. */
#include "checks.h"

static const em_edge path[] = {{0, 1, 4}, {1, 2, 5}, {2, 3, 4}};
static const em_config good = {.size = sizeof good, .vertices = 4};

static em_status create(const em_config *config, const em_edge *edges, size_t count) {
    em_matcher *matcher = NULL;
    em_status status = em_create(config, edges, count, &matcher);
    CHECK((status == EM_OK) == (matcher != NULL));
    em_destroy(matcher);
    return status;
}

#define CHECK_CONFIG(change, status)                          \
    do {                                                      \
        em_config config = good;                              \
        change;                                               \
        CHECK(create(&config, path, COUNT(path)) == (status)); \
    } while (0)

static void check_configurations(void) {
    volatile double zero = 0;
    struct { em_config known; uint64_t future; } longer = {good, 0};
    size_t bytes = 0;

    CHECK_CONFIG(config.size = 0, EM_ERROR_CONFIG_SIZE);
    CHECK_CONFIG(config.size = offsetof(em_config, epsilon), EM_ERROR_CONFIG_SIZE);
    CHECK_CONFIG(config.size = UINT32_MAX - 3, EM_ERROR_CONFIG_SIZE);
    CHECK_CONFIG((config.size = offsetof(em_config, rounding), config.rounding = 99), EM_OK);
    longer.known.size = sizeof longer;
    OK(create(&longer.known, path, COUNT(path)));
    longer.future = 1;
    CHECK(create(&longer.known, path, COUNT(path)) == EM_ERROR_CONFIG_SIZE);

    CHECK_CONFIG(config.engine = 3, EM_ERROR_BAD_ENUM);
    CHECK_CONFIG(config.rounding = 3, EM_ERROR_BAD_ENUM);
    CHECK_CONFIG(config.epsilon = 1, EM_ERROR_BAD_EPSILON);
    CHECK_CONFIG(config.epsilon = zero / zero, EM_ERROR_BAD_EPSILON);
    CHECK_CONFIG(config.vertices = UINT32_MAX, EM_ERROR_TOO_MANY_VERTICES);
    CHECK_CONFIG(config.vertices = 3, EM_ERROR_UNKNOWN_VERTEX);
    CHECK_CONFIG(config.max_edges = UINT32_MAX, EM_ERROR_TOO_MANY_EDGES);
    CHECK_CONFIG(config.max_edges = 2, EM_ERROR_FULL);
    CHECK_CONFIG(config.max_weight = UINT64_MAX, EM_ERROR_WEIGHT_LIMIT);
    CHECK_CONFIG(config.max_weight = 4, EM_ERROR_WEIGHT_TOO_LARGE);
    if (sizeof(size_t) == 4) {
        CHECK_CONFIG(config.vertices = 1u << 28, EM_ERROR_SIZE);
        CHECK_CONFIG((config.vertices = 1u << 16, config.max_edges = 1u << 30), EM_ERROR_SIZE);
        CHECK(em_verify_footprint(1u << 30, (size_t)1 << 31, &bytes) == EM_ERROR_SIZE);
    }

    OK(create(&good, NULL, 0));
    CHECK(create(&good, path, SIZE_MAX) == EM_ERROR_TOO_MANY_EDGES);
    CHECK(create(&good, NULL, 1) == EM_ERROR_NULL && create(NULL, path, 1) == EM_ERROR_NULL);
    CHECK(em_create(&good, path, 1, NULL) == EM_ERROR_NULL && em_footprint(&good, path, 1, NULL) == EM_ERROR_NULL);
    CHECK(em_footprint(NULL, path, 1, &bytes) == EM_ERROR_NULL && bytes == 0);
}

static void check_null_matcher(void) {
    uint64_t number;
    size_t count;
    CHECK(em_insert(NULL, 0, 1, 1) == EM_ERROR_NULL && em_delete(NULL, 0, 1) == EM_ERROR_NULL);
    CHECK(em_set_weight(NULL, 0, 1, 1) == EM_ERROR_NULL && em_remove_vertex(NULL, 0) == EM_ERROR_NULL);
    CHECK(em_set_epsilon(NULL, 0) == EM_ERROR_NULL && em_set_deferred(NULL, 0) == EM_ERROR_NULL);
    CHECK(em_improve(NULL, 1, NULL) == EM_ERROR_NULL && em_counter(NULL, 0, &number) == EM_ERROR_NULL);
    CHECK(em_pairs(NULL, NULL, 0, &count) == EM_ERROR_NULL);
    CHECK(em_drain_changes(NULL, NULL, 0, &count) == EM_ERROR_NULL);
    CHECK(em_certificate(NULL, NULL, NULL, 0, &count, &number) == EM_ERROR_NULL);
    CHECK(em_mate(NULL, 0) == EM_NONE && em_weight(NULL) == 0 && em_upper_bound(NULL) == 0);
    CHECK(em_pair_count(NULL) == 0 && em_edge_count(NULL) == 0 && em_is_guaranteed(NULL) == 0);
}

static void check_updates(em_matcher *matcher) {
    CHECK(em_insert(matcher, 0, 3, 1) == EM_ERROR_FULL);
    OK(em_delete(matcher, 1, 2));
    CHECK(em_insert(matcher, 0, EM_NONE, 1) == EM_ERROR_UNKNOWN_VERTEX);
    CHECK(em_insert(matcher, 2, 2, 1) == EM_ERROR_SELF_LOOP);
    CHECK(em_insert(matcher, 1, 0, 1) == EM_ERROR_REPEATED_EDGE);
    CHECK(em_insert(matcher, 0, 3, 0) == EM_ERROR_ZERO_WEIGHT);
    CHECK(em_insert(matcher, 0, 3, 6) == EM_ERROR_WEIGHT_TOO_LARGE);
    CHECK(em_delete(matcher, 1, 2) == EM_ERROR_MISSING_EDGE);
    CHECK(em_set_weight(matcher, 1, 2, 1) == EM_ERROR_MISSING_EDGE);
    CHECK(em_remove_vertex(matcher, 4) == EM_ERROR_UNKNOWN_VERTEX);
    CHECK(em_set_epsilon(matcher, -1) == EM_ERROR_BAD_EPSILON);
    CHECK(em_mate(matcher, 4) == EM_NONE && em_mate(matcher, EM_NONE) == EM_NONE);
    CHECK(em_weight(matcher) == 8 && em_edge_count(matcher) == 2);
}

static void check_outputs(em_matcher *matcher) {
    uint32_t parent[8] = {9};
    uint64_t dual[8] = {9}, number = 9;
    em_edge pair = {9, 9, 9};
    em_change changes[4];
    size_t count = 9;
    CHECK(em_certificate(matcher, parent, dual, 3, &count, &number) == EM_ERROR_SHORT_BUFFER);
    CHECK(em_certificate(matcher, parent, dual, SIZE_MAX, &count, &number) == EM_ERROR_SIZE);
    CHECK(em_certificate(matcher, parent, NULL, 8, &count, &number) == EM_ERROR_NULL);
    CHECK(em_certificate(matcher, parent, dual, 8, &count, NULL) == EM_ERROR_NULL);
    CHECK(em_pairs(matcher, &pair, 1, &count) == EM_ERROR_SHORT_BUFFER);
    CHECK(em_counter(matcher, 99, &number) == EM_ERROR_BAD_ENUM);
    CHECK(em_drain_changes(matcher, changes, 4, NULL) == EM_ERROR_NULL);
    CHECK(parent[0] == 9 && dual[0] == 9 && number == 9 && pair.u == 9 && count == 9);
    CHECK(em_drain_changes(matcher, NULL, 0, &count) == EM_OK && count == 0);
    CHECK(em_drain_changes(matcher, changes, 4, &count) == EM_OK && count == 2);
}

static void check_wrong_proofs(void) {
    uint32_t parent[] = {EM_NONE, EM_NONE, EM_NONE, EM_NONE};
    uint64_t dual[] = {0, 4, 4, 0}, bound = 0;
    em_proof proof = {4, parent, dual, 4, 1, path, 1};
    CHECK(em_verify(&proof, path, 3, NULL, &bound) == EM_OK && bound == 8);
    CHECK(em_verify(NULL, path, 3, NULL, NULL) == EM_ERROR_NULL);
    CHECK(em_verify(&proof, path + 1, 2, NULL, NULL) == EM_ERROR_NOT_A_MATCHING);
    dual[2] = 3;
    CHECK(em_verify(&proof, path, 3, NULL, NULL) == EM_ERROR_UNCOVERED);
    parent[0] = 1;
    CHECK(em_verify(&proof, path, 3, NULL, NULL) == EM_ERROR_BAD_CERTIFICATE);
    proof.vertices = UINT32_MAX;
    CHECK(em_verify(&proof, path, 3, NULL, NULL) == EM_ERROR_BAD_CERTIFICATE);
}

void check_bad_input(void) {
    em_matcher *matcher;
    check_configurations();
    check_null_matcher();
    OK(em_create(&good, path, COUNT(path), &matcher));
    check_updates(matcher);
    check_outputs(matcher);
    em_destroy(matcher);
    check_wrong_proofs();
}
