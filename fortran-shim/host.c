/* What libpoldis needs of the program that it is linked into, and Rust cannot say: weak
 * references, which are null if the program lacks the symbol and pull nothing from an archive. */

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#define WEAK __attribute__((weak))
#define HIDDEN __attribute__((visibility("hidden")))

/* JETSET, PYTHIA, LEPTO and PDFLIB. */
extern WEAK char ludat2_[], ludatr_[], pypars_[], w50511_[], w50512_[], w50513_[];
extern WEAK void ulmass_(void), pystfu_(void), lystfu_(void), pdfset_(void), structm_(void);
/* Defined by libpoldis-pdflib.a. */
extern WEAK const char poldis_pdflib_stand_in;

/* Ours, unless the program has its own. Ours are alone in the section "poldis_replaceable". */
extern void rpar_(void), polintl_(void);
extern WEAK HIDDEN const char __start_poldis_replaceable[], __stop_poldis_replaceable[];

typedef void (*routine)(void);

static routine unless_ours(routine linked)
{
    uintptr_t address = (uintptr_t)linked;
    bool ours = address >= (uintptr_t)__start_poldis_replaceable &&
                address < (uintptr_t)__stop_poldis_replaceable;
    return ours ? NULL : linked;
}

/* In a -static program, Rust's use of threads makes libgfortran believe that all of these are
 * linked, and it would call the absent ones at exit. */
__attribute__((used, retain)) static const routine threads[] = {
    (routine)pthread_mutex_init, (routine)pthread_mutex_destroy, (routine)pthread_mutex_trylock,
    (routine)pthread_cond_init,  (routine)pthread_cond_destroy,  (routine)pthread_cond_wait,
    (routine)pthread_cond_broadcast, (routine)pthread_create,    (routine)pthread_join,
};

/* Mirrored by `Linked` in src/ffi/host.rs. */
struct linked {
    void *ludat2, *ludatr, *pypars, *w50511, *w50512, *w50513;
    routine lystfu, pdfset, structm, rpar, polintl;
    bool jetset, pythia, pdflib_stand_in;
};

HIDDEN struct linked poldis_shim_linked(void)
{
    return (struct linked){
        ludat2_, ludatr_, pypars_, w50511_, w50512_, w50513_,
        lystfu_, pdfset_, structm_, unless_ours(rpar_), unless_ours(polintl_),
        ulmass_ != NULL, pystfu_ != NULL, &poldis_pdflib_stand_in != NULL,
    };
}

/* gfortran's run-time library, which unit6.f90 calls. */
extern WEAK void _gfortran_st_write(void), _gfortran_st_flush(void);
extern HIDDEN void poldis_shim_gfortran_write(const char *text, int length);
extern HIDDEN void poldis_shim_gfortran_flush(void);

/* flang's, in the form that it has had since LLVM 16. */
extern WEAK void *_FortranAioBeginExternalFormattedOutput(const char *format, size_t length,
                                                          const void *descriptor, int unit,
                                                          const char *file, int line);
extern WEAK bool _FortranAioOutputAscii(void *statement, const char *text, size_t length);
extern WEAK void *_FortranAioBeginFlush(int unit, const char *file, int line);
extern WEAK int _FortranAioEndIoStatement(void *statement);

/* A flang program may have libgfortran loaded for some library's sake, so flang comes first. */
static bool has_flang(void)
{
    return _FortranAioBeginExternalFormattedOutput && _FortranAioOutputAscii &&
           _FortranAioEndIoStatement;
}

HIDDEN void poldis_shim_write_line(const char *text, int length)
{
    if (has_flang()) {
        void *statement = _FortranAioBeginExternalFormattedOutput("(A)", 3, NULL, 6, NULL, 0);
        _FortranAioOutputAscii(statement, text, (size_t)length);
        _FortranAioEndIoStatement(statement);
    } else if (_gfortran_st_write) {
        fflush(stdout);
        poldis_shim_gfortran_write(text, length);
    } else {
        printf("%.*s\n", length, text);
    }
}

HIDDEN void poldis_shim_flush(void)
{
    if (has_flang() && _FortranAioBeginFlush)
        _FortranAioEndIoStatement(_FortranAioBeginFlush(6, NULL, 0));
    else if (_gfortran_st_flush)
        poldis_shim_gfortran_flush();
    fflush(stdout);
}
