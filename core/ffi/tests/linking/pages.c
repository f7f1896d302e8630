/* On Linux, a nearly empty matcher takes little resident memory, and a full one asks for huge pages. */
#include <assert.h>
#include <entromatch.h>
#include <stdio.h>
#include <string.h>

enum { VERTICES = 2000, CAPACITY = 500000, LOBBIES = 50, MOST_KIB = 1024 };

static em_edge edges[CAPACITY];

/* The process's resident memory, and how much of its address space is marked for huge pages. */
typedef struct {
    long resident_kib, advised_kib;
} usage;

static usage measure(void) {
    usage total = {0, 0};
    long size = 0, resident;
    char line[1024];
    FILE *maps = fopen("/proc/self/smaps", "r");
    assert(maps);
    while (fgets(line, sizeof line, maps)) {
        sscanf(line, "Size: %ld", &size);
        if (sscanf(line, "Rss: %ld", &resident) == 1) total.resident_kib += resident;
        if (strncmp(line, "VmFlags:", 8) == 0 && strstr(line, " hg")) total.advised_kib += size;
    }
    fclose(maps);
    return total;
}

static em_matcher *create(size_t count) {
    em_config config = {.size = sizeof config, .vertices = VERTICES, .max_edges = CAPACITY, .max_weight = 100};
    em_matcher *matcher;
    config.deferred = count > 100;
    assert(em_create(&config, edges, count, &matcher) == EM_OK);
    return matcher;
}

int main(void) {
    em_matcher *lobby = NULL;
    usage before, after;
    for (uint32_t i = 0; i < CAPACITY; i++) edges[i] = (em_edge){i % 1000, 1000 + i / 1000, 1 + i % 97};

    before = measure();
    for (int i = 0; i < LOBBIES; i++) lobby = create(10);
    after = measure();
    printf("a nearly empty matcher keeps %ld KiB resident\n", (after.resident_kib - before.resident_kib) / LOBBIES);
    assert(after.resident_kib - before.resident_kib < LOBBIES * MOST_KIB && after.advised_kib == before.advised_kib);

    if (!fopen("/sys/kernel/mm/transparent_hugepage/enabled", "r")) return puts("this kernel has no huge pages") < 0;
    assert(em_set_deferred(lobby, 1) == EM_OK);
    for (size_t i = 10; i < CAPACITY / 2; i++) assert(em_insert(lobby, edges[i].u, edges[i].v, 1) == EM_OK);
    before = after, after = measure();
    assert(after.advised_kib > before.advised_kib);
    create(CAPACITY);
    assert(measure().advised_kib > after.advised_kib);
    return 0;
}
