/* What the compiled peers share: a clock, and reading the driver's files of whole numbers. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

static long next(void) {
    long number;
    if (scanf("%ld", &number) != 1) exit(1);
    return number;
}

static void end_line(void) {
    printf("\n");
    fflush(stdout);
}
