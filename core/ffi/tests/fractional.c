/* Fractional matchings of two triangles, where only odd sets keep x from reaching 1.5 in each. */
#include "checks.h"

static const em_edge edges[] = {{0, 1, 100}, {1, 2, 100}, {2, 0, 100}, {3, 4, 60}, {4, 5, 60}, {5, 3, 60}};

static void check_value(const em_fractional *fractional, uint64_t optimum) {
    em_entry support[COUNT(edges)];
    size_t count;
    double sum = 0, value = em_fractional_value(fractional);
    OK(em_fractional_support(fractional, support, COUNT(support), &count));
    for (const em_entry *entry = support; entry < support + count; entry++) {
        CHECK(entry->value > 0 && entry->value == em_fractional_x(fractional, entry->v, entry->u));
        sum += entry->value * (double)entry->weight;
    }
    CHECK(sum > value - 1e-6 && sum < value + 1e-6);
    CHECK(value <= optimum + 1e-6 && optimum <= em_fractional_upper_bound(fractional));
    CHECK(value >= 0.95 * em_fractional_upper_bound(fractional));
}

static void check_updates(void) {
    em_config config = {.size = sizeof config, .vertices = 6, .epsilon = 0.05};
    em_fractional *fractional;
    uint32_t parent[12];
    uint64_t dual[12], bound;
    em_proof proof = {.vertices = 6, .parent = parent, .dual = dual};
    size_t count = 0;
    CHECK(em_fractional_footprint(&config, edges, COUNT(edges), &count) == EM_OK && count > 0);
    OK(em_fractional_create(&config, edges, COUNT(edges), &fractional));
    check_value(fractional, 160);
    OK(em_fractional_certificate(fractional, parent, dual, COUNT(dual), &proof.nodes, &proof.scale));
    OK(em_verify(&proof, edges, COUNT(edges), NULL, &bound));
    CHECK(bound <= em_fractional_upper_bound(fractional));
    CHECK(em_fractional_support(fractional, NULL, 0, &count) == EM_ERROR_SHORT_BUFFER);

    OK(em_fractional_delete(fractional, 1, 2));
    CHECK(em_fractional_delete(fractional, 1, 2) == EM_ERROR_MISSING_EDGE && em_fractional_x(fractional, 1, 2) == 0);
    check_value(fractional, 160);
    OK(em_fractional_insert(fractional, 2, 3, 50));
    check_value(fractional, 210);
    OK(em_fractional_set_weight(fractional, 2, 3, 90));
    check_value(fractional, 250);
    OK(em_fractional_remove_vertex(fractional, 0));
    check_value(fractional, 150);
    em_fractional_destroy(fractional);
    CHECK(em_fractional_delete(NULL, 0, 1) == EM_ERROR_NULL && em_fractional_value(NULL) == 0);
}

static void check_one_solve(void) {
    em_entropy_config config = {.size = sizeof config, .vertices = 6, .mu = 0.1, .accuracy = 1e-3};
    em_entropy_result result;
    double x[COUNT(edges)];
    size_t bytes = 0;
    CHECK(em_solve_entropy_footprint(&config, COUNT(edges), &bytes) == EM_OK && bytes > 0);
    OK(em_solve_entropy(&config, edges, COUNT(edges), x, &result));
    CHECK(result.converged && result.value <= 160 + 1e-6);
    CHECK(result.objective <= result.objective_bound && result.objective >= 0.999 * result.objective_bound);
    for (size_t i = 0; i < COUNT(x); i++) CHECK(x[i] > 0.3 && x[i] < 0.37); /* a third, by symmetry */
    CHECK(em_solve_entropy(&config, edges, COUNT(edges), NULL, NULL) == EM_ERROR_NULL);
    config.vertices = 5;
    CHECK(em_solve_entropy(&config, edges, COUNT(edges), x, NULL) == EM_ERROR_UNKNOWN_VERTEX);
    config.mu = 0;
    CHECK(em_solve_entropy(&config, edges, COUNT(edges), x, NULL) == EM_ERROR_BAD_PARAMETER);
}

void check_fractional(void) {
    check_updates();
    check_one_solve();
}
