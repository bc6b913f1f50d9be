/* Loads libraries as ctypes and ROOT do, and runs a short job. Each argument is a library's path
 * after G for RTLD_GLOBAL or L for RTLD_LOCAL, or else a routine to call. */

#include <dlfcn.h>
#include <stdio.h>

int main(int count, char **arguments)
{
    void *libraries[8];
    int loaded = 0;
    for (char **word = arguments + 1; word < arguments + count; word++) {
        if (**word == 'G' || **word == 'L') {
            libraries[loaded++] = dlopen(*word + 1, RTLD_LAZY | (**word == 'G' ? RTLD_GLOBAL : RTLD_LOCAL));
            continue;
        }
        void (*routine)(void) = NULL;
        for (int i = 0; i < loaded && !routine; i++)
            routine = libraries[i] ? dlsym(libraries[i], *word) : NULL;
        if (!routine)
            return fprintf(stderr, "no %s\n", *word), 2;
        routine();
    }
}
