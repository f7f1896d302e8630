/* Random updates on every engine. After each, the proof is checked against a list of edges kept here, and the
 * matching against one rebuilt from the change feed. */
#include "checks.h"

enum { VERTICES = 40, MAX_EDGES = 160, MAX_WEIGHT = 1000, UPDATES = 400 };

static em_edge edges[MAX_EDGES];
static size_t count;
static uint32_t fed_mate[VERTICES];

static uint32_t below(uint32_t bound) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(state >> 33) % bound;
}

static size_t find(uint32_t u, uint32_t v) {
    size_t i = 0;
    while (i < count && !(edges[i].u == u && edges[i].v == v) && !(edges[i].u == v && edges[i].v == u)) i++;
    return i;
}

static em_edge absent_edge(void) {
    for (;;) {
        em_edge edge = {below(VERTICES), below(VERTICES), 1 + below(MAX_WEIGHT)};
        if (edge.u != edge.v && find(edge.u, edge.v) == count) return edge;
    }
}

static void update(em_matcher *matcher) {
    uint32_t choice = below(32), v = below(VERTICES);
    if (count == 0 || (choice < 16 && count < MAX_EDGES)) {
        em_edge edge = absent_edge();
        edges[count++] = edge;
        OK(em_insert(matcher, edge.u, edge.v, edge.weight));
    } else if (choice < 25) {
        size_t i = em_mate(matcher, v) == EM_NONE ? below((uint32_t)count) : find(v, em_mate(matcher, v));
        OK(em_delete(matcher, edges[i].v, edges[i].u));
        edges[i] = edges[--count];
    } else if (choice < 31) {
        em_edge *edge = &edges[below((uint32_t)count)];
        edge->weight = 1 + below(MAX_WEIGHT);
        OK(em_set_weight(matcher, edge->u, edge->v, edge->weight));
    } else {
        OK(em_remove_vertex(matcher, v));
        for (size_t i = count; i-- > 0;)
            if (edges[i].u == v || edges[i].v == v) edges[i] = edges[--count];
    }
}

static void check_proof(const em_matcher *matcher) {
    uint32_t parent[2 * VERTICES];
    uint64_t dual[2 * VERTICES], weight, bound;
    em_edge pairs[VERTICES / 2];
    em_proof proof = {.vertices = VERTICES, .parent = parent, .dual = dual, .pairs = pairs};
    OK(em_certificate(matcher, parent, dual, COUNT(dual), &proof.nodes, &proof.scale));
    OK(em_pairs(matcher, pairs, COUNT(pairs), &proof.pair_count));
#ifdef PLANT_WRONG_CERTIFICATE
    for (size_t node = 0; node < proof.nodes; node++) dual[node] /= 2;
#endif
    OK(em_verify(&proof, edges, count, &weight, &bound));
    CHECK(weight == em_weight(matcher) && bound <= em_upper_bound(matcher));
    CHECK(proof.pair_count == em_pair_count(matcher) && count == em_edge_count(matcher));
}

static void check_feed(em_matcher *matcher) {
    em_change changes[3];
    size_t taken;
    do {
        OK(em_drain_changes(matcher, changes, COUNT(changes), &taken));
        for (const em_change *change = changes; change < changes + taken; change++) {
            int made = change->kind == EM_CHANGE_MADE;
            CHECK(fed_mate[change->u] == (made ? EM_NONE : change->v));
            CHECK(fed_mate[change->v] == (made ? EM_NONE : change->u));
            fed_mate[change->u] = made ? change->v : EM_NONE;
            fed_mate[change->v] = made ? change->u : EM_NONE;
        }
    } while (taken == COUNT(changes));
    for (uint32_t v = 0; v < VERTICES; v++) CHECK(fed_mate[v] == em_mate(matcher, v));
}

static void improve_in_steps(em_matcher *matcher) {
    uint64_t before, after, work;
    for (int calls = 0; !em_is_guaranteed(matcher); calls++) {
        CHECK(calls < 100000);
        if (calls % 8 == 0) check_proof(matcher);
        OK(em_counter(matcher, EM_COUNTER_WORK, &before));
        OK(em_improve(matcher, 200, &work));
        OK(em_counter(matcher, EM_COUNTER_WORK, &after));
        CHECK(after - before == work);
    }
}

static void run(uint32_t engine, uint32_t rounding, uint32_t deferred) {
    em_config config = {sizeof config, VERTICES, MAX_EDGES, engine, MAX_WEIGHT, 7, 0.05, rounding, deferred, 0, 0};
    em_matcher *matcher;
    uint64_t sweeps;
    for (count = 0; count < MAX_EDGES / 2; count++) edges[count] = absent_edge();
    for (uint32_t v = 0; v < VERTICES; v++) fed_mate[v] = EM_NONE;
    OK(em_create(&config, edges, count, &matcher));
    CHECK(em_is_guaranteed(matcher) == !deferred);
    for (int step = 0; step < UPDATES; step++) {
        update(matcher);
        if (deferred) improve_in_steps(matcher);
        CHECK(em_is_guaranteed(matcher) && 20 * em_weight(matcher) >= 19 * em_upper_bound(matcher));
        check_proof(matcher);
        check_feed(matcher);
    }
    OK(em_counter(matcher, EM_COUNTER_SWEEPS, &sweeps));
    CHECK(engine == EM_ENGINE_AUTO || (sweeps > 0) == (engine == EM_ENGINE_ENTROPY));
    OK(em_set_epsilon(matcher, 0));
    OK(em_set_deferred(matcher, 0));
    CHECK(em_weight(matcher) == em_upper_bound(matcher));
    check_proof(matcher);
    em_destroy(matcher);
}

void check_matcher(void) {
    for (uint32_t deferred = 0; deferred < 2; deferred++) {
        run(EM_ENGINE_DIRECT, EM_ROUNDING_DEFAULT, deferred);
        run(EM_ENGINE_AUTO, EM_ROUNDING_DEFAULT, deferred);
        run(EM_ENGINE_ENTROPY, EM_ROUNDING_SAMPLED, deferred);
        run(EM_ENGINE_ENTROPY, EM_ROUNDING_BITWISE, deferred);
    }
}
