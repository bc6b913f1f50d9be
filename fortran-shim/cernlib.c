/* What LEPTO calls in CERNLIB. The Makefile compiles this once for each routine, with its name
 * defined, so that each is a member of its own. All are weak: a real CERNLIB's win without a clash. */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#ifdef IS_timex

/* The CPU time since the program started, in seconds. */
__attribute__((weak)) void timex_(float *seconds)
{
    *seconds = (float)((double)clock() / CLOCKS_PER_SEC);
}

#else

#define QUOTED(name) #name
#define NAME(name) QUOTED(name)

/* Weak, so that a -static program links. */
#pragma weak dlsym

/* An integrator, none of which has more than seven arguments. A shared CERNLIB may still have it. */
typedef void integrator(void *, void *, void *, void *, void *, void *, void *);

__attribute__((weak)) void ROUTINE(void *a, void *b, void *c, void *d, void *e, void *f, void *g)
{
    integrator *real = dlsym ? (integrator *)dlsym(RTLD_NEXT, NAME(ROUTINE)) : NULL;
    if (real) {
        real(a, b, c, d, e, f, g);
        return;
    }
    fprintf(stderr,
            " POLDIS error in LINIT: LST(10) = 2, 3 and 4 integrate with CERNLIB, whose %s is not linked. "
            "Set LST(10) = 1 for LEPTO's own integrator, or name CERNLIB before poldis on the link line.\n",
            TITLE);
    exit(1);
}

#endif
