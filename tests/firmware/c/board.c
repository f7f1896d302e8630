/* Runs the checks of the C interface on a Cortex-M4F, with no C library and no heap. */
#include "checks.h"

enum { SEMIHOSTING_WRITE = 0x04, SEMIHOSTING_EXIT = 0x18, EXIT_PASSED = 0x20026, EXIT_FAILED = 0x20023 };

static void semihost(uint32_t operation, uintptr_t argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

static void print(const char *text) { semihost(SEMIHOSTING_WRITE, (uintptr_t)text); }

void fail(const char *message) {
    print("FAILED ");
    print(message);
    print("\n");
    for (;;) semihost(SEMIHOSTING_EXIT, EXIT_FAILED);
}

/* The library's memory is this buffer. The checks free blocks in reverse order, so a stack is enough. */
static uint8_t pool[1 << 20] __attribute__((aligned(64)));
static size_t pool_used;

static size_t padded(size_t bytes) { return (bytes + 63) / 64 * 64; }

void *em_hook_alloc(size_t bytes, size_t alignment) {
    CHECK(alignment <= 16);
    if (bytes > sizeof pool - pool_used) return NULL;
    pool_used += padded(bytes);
    return pool + pool_used - padded(bytes);
}

void em_hook_free(void *block, size_t bytes) {
    pool_used -= padded(bytes);
    CHECK(block == pool + pool_used);
}

void em_hook_panic(const char *file, size_t file_length, uint32_t line) {
    char digits[] = ":00000\n";
    for (size_t i = 0; i < file_length; i++) print((char[]){file[i], 0});
    for (int place = 5; place > 0; place--, line /= 10) digits[place] = (char)('0' + line % 10);
    print(digits);
    fail("the library panicked");
}

static void check_memory(void) {
    em_config config = {.size = sizeof config, .vertices = 256, .max_edges = 2048, .max_weight = 9, .epsilon = 0.05};
    em_matcher *matcher;
    size_t bytes;
    OK(em_footprint(&config, NULL, 0, &bytes));
    OK(em_create(&config, NULL, 0, &matcher));
    CHECK(pool_used <= bytes && bytes <= pool_used + 4096);
    em_destroy(matcher);
    config.vertices = sizeof pool;
    CHECK(em_create(&config, NULL, 0, &matcher) == EM_ERROR_NO_MEMORY);
}

static __attribute__((noinline)) void run(void) {
    check_memory();
    check_all();
    CHECK(pool_used == 0);
    print("all checks passed\n");
    semihost(SEMIHOSTING_EXIT, EXIT_PASSED);
}

void reset(void) {
    *(volatile uint32_t *)0xE000ED88 |= 0xFu << 20; /* CPACR: turn the FPU on */
    __asm__ volatile("dsb\n\tisb" ::: "memory");
    run();
}

static void fault(void) { fail("with a hard fault"); }

__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = {reset, fault, fault};
