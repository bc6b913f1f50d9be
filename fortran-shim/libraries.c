/* A generator in a shared library. Its common blocks are ours only as far as the linker and the
 * loader have made them so. */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <link.h>
#include <stdbool.h>
#include <string.h>

#define WEAK __attribute__((weak))
#define HIDDEN __attribute__((visibility("hidden")))

/* A routine each of LEPTO, JETSET and PYTHIA, and the blocks in which they document defaults. */
extern WEAK char lystfu_[], ulmass_[], pystfu_[];
extern WEAK char ludat1_[], ludat2_[], ludat3_[], ludat4_[], ludatr_[], pypars_[], linter_[];
extern float leptou_[];

/* The symbol as a loaded library defines it, whichever definition the program uses. */
static void *own_symbol(const char *library, const char *name)
{
    /* Naming dlopen would make every -static link warn. */
    void *(*open)(const char *, int) = dlsym(RTLD_DEFAULT, "dlopen");
    void *handle = open ? open(library, RTLD_LAZY | RTLD_NOLOAD) : NULL;
    if (!handle)
        return NULL;
    void *symbol = dlsym(handle, name);
    dlclose(handle);
    return symbol;
}

/* The size of the object at this address, or 0 if no library can see it. */
static size_t size_at(const void *address)
{
    Dl_info info;
    const ElfW(Sym) *symbol = NULL;
    return dladdr1(address, &info, (void **)&symbol, RTLD_DL_SYMENT) && symbol ? symbol->st_size : 0;
}

/* Fills a block that is all zeros from the BLOCK DATA of the library that has this routine. */
static void adopt(const char *routine, const char *name, char *block)
{
    Dl_info library;
    if (!routine || !block || !dladdr(routine, &library))
        return;
    const char *defaults = own_symbol(library.dli_fname, name);
    size_t size = size_at(block);
    if (!defaults || size == 0 || size != size_at(defaults))
        return;
    for (size_t i = 0; i < size; i++)
        if (block[i])
            return;
    memcpy(block, defaults, size);
}

/* Our /LEPTOU/, and under gold and lld any block that the program declares, hides the one that a
 * shared library has filled. This runs before the program, and puts the defaults where they count. */
HIDDEN void poldis_shim_adopt_defaults(void)
{
    adopt(lystfu_, "leptou_", (char *)leptou_);
    adopt(lystfu_, "linter_", linter_);
    adopt(ulmass_, "ludat1_", ludat1_);
    adopt(ulmass_, "ludat2_", ludat2_);
    adopt(ulmass_, "ludat3_", ludat3_);
    adopt(ulmass_, "ludat4_", ludat4_);
    adopt(ulmass_, "ludatr_", ludatr_);
    adopt(pystfu_, "pypars_", pypars_);
}

/* Whether a LEPTO has been loaded whose routines we cannot see, or which has made an event in a
 * /LEPTOU/ that is not ours. */
HIDDEN bool poldis_shim_is_lepto_apart(void)
{
    enum { X = 14 + 40 + 30 };
    for (const struct link_map *library = _r_debug.r_map; library; library = library->l_next) {
        if (!library->l_name[0] || !own_symbol(library->l_name, "lystfu_"))
            continue;
        const float *own = own_symbol(library->l_name, "leptou_");
        if (!lystfu_ || (own && own != leptou_ && own[X] != 0))
            return true;
    }
    return false;
}
