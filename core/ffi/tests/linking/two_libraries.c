/* Uses entromatch and other.rs in one program. */
#include <assert.h>
#include <entromatch.h>

int other_catches_a_panic(void);

int main(void) {
    em_edge edges[] = {{0, 1, 5}, {1, 2, 8}, {2, 3, 5}};
    em_config config = {.size = sizeof config, .vertices = 4};
    em_matcher *matcher;
    assert(em_create(&config, edges, 3, &matcher) == EM_OK && em_weight(matcher) == 10);
    assert(other_catches_a_panic());
    em_destroy(matcher);
    return 0;
}
