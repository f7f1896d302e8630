/* Runs the checks under an operating system. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "checks.h"

void fail(const char *message) {
    fprintf(stderr, "FAILED %s\n", message);
    exit(EXIT_FAILURE);
}

int main(void) {
    CHECK(strcmp(em_version(), EM_VERSION) == 0);
    CHECK(strcmp(em_status_name(EM_OK), "EM_OK") == 0);
    CHECK(strcmp(em_status_name(EM_ERROR_FULL), "EM_ERROR_FULL") == 0);
    CHECK(strcmp(em_status_name(-1), "EM_UNKNOWN_STATUS") == 0);
    CHECK(strstr(em_status_message(EM_ERROR_BAD_EPSILON), "epsilon"));
    check_all();
    puts("all checks of the C interface passed");
    return EXIT_SUCCESS;
}
