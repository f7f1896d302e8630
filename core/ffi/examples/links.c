/* Pairs radios over their best links, follows the changes as links come and go, and checks the proof.
 *
 *     cc links.c $(pkg-config --cflags --libs entromatch) -o links
 */
#include <entromatch.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { RADIOS = 6 };

static void must(em_status status) {
    if (status != EM_OK) {
        fprintf(stderr, "%s: %s\n", em_status_name(status), em_status_message(status));
        exit(EXIT_FAILURE);
    }
}

static void report(em_matcher *matcher, const char *event) {
    em_change change;
    size_t count;
    printf("%s: weight %" PRIu64 " of at most %" PRIu64 "\n", event, em_weight(matcher), em_upper_bound(matcher));
    for (;;) {
        must(em_drain_changes(matcher, &change, 1, &count));
        if (count == 0) return;
        printf("  %c %" PRIu32 " %" PRIu32 "\n", change.kind == EM_CHANGE_MADE ? '+' : '-', change.u, change.v);
    }
}

static void prove(const em_matcher *matcher, const em_edge *links, size_t count) {
    uint32_t parent[2 * RADIOS];
    uint64_t dual[2 * RADIOS], weight, bound;
    em_edge pairs[RADIOS / 2];
    em_proof proof = {.vertices = RADIOS, .parent = parent, .dual = dual, .pairs = pairs};
    must(em_certificate(matcher, parent, dual, 2 * RADIOS, &proof.nodes, &proof.scale));
    must(em_pairs(matcher, pairs, RADIOS / 2, &proof.pair_count));
    must(em_verify(&proof, links, count, &weight, &bound));
    printf("proved: %" PRIu64 " <= optimum <= %" PRIu64 "\n", weight, bound);
}

int main(void) {
    em_edge links[] = {{2, 3, 90}, {0, 1, 60}, {1, 2, 50}, {0, 2, 40}, {3, 4, 30}, {4, 5, 70}, {3, 5, 20}};
    size_t count = sizeof links / sizeof *links;
    em_config config = {.size = sizeof config, .vertices = RADIOS, .max_weight = 100, .epsilon = 0.05};
    em_matcher *matcher;

    must(em_create(&config, links, count, &matcher));
    report(matcher, "start");
    must(em_delete(matcher, 2, 3));
    report(matcher, "link 2-3 lost");
    links[0] = (em_edge){0, 3, 100};
    must(em_insert(matcher, 0, 3, 100));
    report(matcher, "link 0-3 found");
    prove(matcher, links, count);
    em_destroy(matcher);
    return EXIT_SUCCESS;
}
