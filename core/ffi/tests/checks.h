/* Tests of the C interface. They use no C library, so the same ones run on a host and on bare metal. */
#ifndef CHECKS_H
#define CHECKS_H

#include <entromatch.h>

#define TEXT(line) #line
#define LINE(line) TEXT(line)
#define CHECK(claim) ((claim) ? (void)0 : fail(__FILE__ ":" LINE(__LINE__) ": " #claim))
#define OK(call) CHECK((call) == EM_OK)
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* The platform's part: reports the message and ends the program with a failure. */
void fail(const char *message);

void check_matcher(void);
void check_objectives(void);
void check_bad_input(void);
void check_rounder(void);
void check_fractional(void);

static inline void check_all(void) {
    check_matcher();
    check_objectives();
    check_bad_input();
    check_rounder();
    check_fractional();
}

#endif
