/* What libpoldis needs of the program that it is linked into, and Rust cannot say: weak
 * references, which are null if the program lacks the symbol and pull nothing from an archive. */

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unwind.h>

#define WEAK __attribute__((weak))
#define HIDDEN __attribute__((visibility("hidden")))

typedef void (*routine)(void);

/* JETSET, PYTHIA, LEPTO, PEPSI, PDFLIB and LHAPDF. */
extern WEAK char ludat2_[], ludatr_[], lujets_[], pypars_[], linter_[], lintrl_[], lgrid_[], arstrf_[];
extern WEAK char w50511_[], w50512_[], w50513_[];
extern WEAK void ulmass_(void), pystfu_(void), linit_(void), pollinit_(void), pdfset_(void), structm_(void);
extern WEAK void lystfu_(int *kf, float *x, float *q2, float *xf), lnstrf_(float *x, float *q2, float *xf);
extern WEAK void getlhapdfversion_(void), evolvepdf_(void);
extern int leptou_[];
/* DJANGOH. */
extern WEAK char hsparm_[], hschnn_[], hsikp_[], hsgsw1_[], sppass_[], hsonly_[], hswgtc_[], hspdfo_[];
extern WEAK char hsparl_[], hssmcp_[];
/* Defined by libpoldis-pdflib.a. An older one lacks the second, which is its own PDFSET. */
extern WEAK const char poldis_pdflib_stand_in;
extern WEAK const routine poldis_pdflib_pdfset;

/* Ours, unless the program has its own. Ours are alone in the section "poldis_replaceable". */
extern void rpar_(void), polintl_(void);
extern WEAK HIDDEN const char __start_poldis_replaceable[], __stop_poldis_replaceable[];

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

HIDDEN int *const poldis_shim_leptou = leptou_;

/* Mirrored by `Blocks` in src/legacy/blocks.rs. */
HIDDEN const struct blocks {
    void *ludat2, *ludatr, *lujets, *pypars, *linter, *lintrl, *lgrid, *w50511, *w50512, *w50513;
} poldis_shim_blocks = {ludat2_, ludatr_, lujets_, pypars_, linter_, lintrl_, lgrid_, w50511_, w50512_, w50513_};

/* Mirrored by `Djangoh` in src/legacy/djangoh.rs. */
static void *const djangoh[] = {
    hsparm_, hschnn_, hsikp_, hsgsw1_, sppass_, hsonly_, hswgtc_, hspdfo_, hsparl_, hssmcp_,
};

HIDDEN const void *poldis_shim_djangoh(void)
{
    for (size_t i = 0; i < sizeof djangoh / sizeof *djangoh; i++)
        if (!djangoh[i])
            return NULL;
    return djangoh;
}

/* Mirrored by `Linked` in src/legacy/host.rs. */
struct linked {
    bool lepto, pepsi, jetset, pythia, lhapdf, pdfset, pdflib_stand_in;
};

HIDDEN struct linked poldis_shim_linked(void)
{
    /* With -z muldefs the stand-in may be linked, and yet another PDFSET be the one that answers. */
    bool ours = &poldis_pdflib_stand_in && (!&poldis_pdflib_pdfset || poldis_pdflib_pdfset == pdfset_);
    return (struct linked){
        lystfu_ != NULL, pollinit_ != NULL, ulmass_ != NULL, pystfu_ != NULL,
        getlhapdfversion_ || evolvepdf_, pdfset_ && structm_, ours,
    };
}

/* Mirrored by `Routines` in src/ffi/host.rs. */
struct routines {
    routine pdfset, structm, rpar, polintl;
};

HIDDEN struct routines poldis_shim_routines(void)
{
    return (struct routines){pdfset_, structm_, unless_ours(rpar_), unless_ours(polintl_)};
}

/* LNSTRF or LYSTFU, if the program has it. Both leave their result in /ARSTRF/, where ARIADNE looks
 * for the event's own densities, so that is put back. */
HIDDEN bool poldis_shim_densities(bool of_target, float x, float q2, float xf[13])
{
    char saved[128];
    int proton = 2212;
    if (!lystfu_ || (of_target && !lnstrf_))
        return false;
    if (arstrf_)
        memcpy(saved, arstrf_, sizeof saved);
    if (of_target)
        lnstrf_(&x, &q2, xf);
    else
        lystfu_(&proton, &x, &q2, xf);
    if (arstrf_)
        memcpy(arstrf_, saved, sizeof saved);
    return true;
}

/* LINIT refuses a set-up with a STOP, which has status 0. Exit handlers run on the stack of that
 * STOP, whose frames show which routine it was in. */
static bool is_guarded;
static int partner;

struct frames {
    bool linit, densities;
};

static _Unwind_Reason_Code note_frame(struct _Unwind_Context *frame, void *found)
{
    struct frames *frames = found;
    uintptr_t start = _Unwind_GetRegionStart(frame);
    if (start) {
        frames->linit |= start == (uintptr_t)linit_;
        frames->densities |= start == (uintptr_t)pdfset_ || start == (uintptr_t)lystfu_;
    }
    return _URC_NO_REASON;
}

static void explain_stop(void)
{
    enum { LST_15 = 14 + 14 };
    struct frames frames = {false, false};
    if (is_guarded)
        _Unwind_Backtrace(note_frame, &frames);
    if (!frames.linit)
        return;
    if (frames.densities && partner && leptou_[LST_15] == partner)
        fprintf(stderr,
                " POLDIS error: the program ended inside LINIT, in the routines for the densities, after "
                "POLINI had asked for the partner set with LST(15) = %d and LST(16) = 2. Set them to a set "
                "that this LEPTO has, after POLINI and before LINIT: the weights then divide by that.\n",
                partner);
    else
        fputs(" POLDIS error: the program ended inside LINIT. The output above gives the reason.\n", stderr);
    /* glibc goes on with the other handlers, which flush Fortran's units, and takes this status. */
    exit(1);
}

HIDDEN void poldis_shim_guard_linit(int code)
{
    partner = code;
    if (!is_guarded)
        is_guarded = atexit(explain_stop) == 0;
}

/* We are about to end the program with a message of our own. */
HIDDEN void poldis_shim_unguard_linit(void)
{
    is_guarded = false;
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
