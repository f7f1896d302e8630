/* The rounder, on a complete graph whose x is spread evenly and then taken away. */
#include "checks.h"

enum { VERTICES = 24, ENTRIES = VERTICES * (VERTICES - 1) / 2 };

static em_entry entries[ENTRIES];

/* The entries from `first` on are the vector. */
static void check_matching(const em_rounder *rounder, size_t first) {
    double promised = 0, reported = em_rounder_fractional_weight(rounder);
    uint64_t weight = 0;
    uint32_t matched = 0;
    for (const em_entry *entry = entries + first; entry < entries + ENTRIES; entry++) {
        promised += (double)entry->weight * entry->value;
        if (em_rounder_mate(rounder, entry->u) != entry->v) continue;
        CHECK(em_rounder_mate(rounder, entry->v) == entry->u);
        weight += entry->weight;
        matched += 2;
    }
    for (uint32_t v = 0; v < VERTICES; v++) matched -= em_rounder_mate(rounder, v) != EM_NONE;
    CHECK(matched == 0 && weight == em_rounder_weight(rounder) && weight >= 0.9 * promised);
    CHECK(reported > promised - 1e-6 && reported < promised + 1e-6);
}

static void run(uint32_t rounding, uint32_t depth) {
    em_config config = {.size = sizeof config, .vertices = VERTICES, .epsilon = 0.1, .rounding = rounding};
    em_rounder *rounder;
    size_t count = 0, bytes;
    for (uint32_t u = 0; u < VERTICES; u++)
        for (uint32_t v = 0; v < u; v++) entries[count++] = (em_entry){u, v, 1 + (u * 37 + v * v) % 50, 1.0 / VERTICES};
    OK(em_rounder_footprint(&config, depth, entries, count, &bytes));
    CHECK(bytes > sizeof entries);
    OK(em_rounder_create(&config, depth, entries, count, &rounder));
    for (size_t i = 0; i < count; i++) {
        check_matching(rounder, i);
        OK(em_rounder_set(rounder, entries[i].u, entries[i].v, 0, 0));
    }
    check_matching(rounder, count);

    CHECK(em_rounder_set(rounder, 0, 1, 10, 1.5) == EM_ERROR_BAD_VALUE);
    CHECK(em_rounder_set(rounder, 0, 0, 10, 0.5) == EM_ERROR_SELF_LOOP);
    OK(em_rounder_set(rounder, 0, 1, 10, 0.5));
    OK(em_rounder_set(rounder, 1, 2, 10, 0.5));
    CHECK(em_rounder_set(rounder, 2, 0, 10, 0.5) == EM_ERROR_OUTSIDE_POLYTOPE);
    CHECK(em_rounder_weight(rounder) == 10 && em_rounder_fractional_weight(rounder) == 10);
    em_rounder_destroy(rounder);
}

void check_rounder(void) {
    run(EM_ROUNDING_BITWISE, EM_NONE);
    run(EM_ROUNDING_SAMPLED, 0);
    CHECK(em_rounder_set(NULL, 0, 1, 1, 1) == EM_ERROR_NULL && em_rounder_mate(NULL, 0) == EM_NONE);
    em_rounder_destroy(NULL);
}
