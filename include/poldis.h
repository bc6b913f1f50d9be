/* poldis: polarization weights for unpolarized LEPTO and AROMA events.
 *
 * The first half is the interface of the 1997 Fortran subroutines, for one thread at a time.
 * The second half is reentrant: it touches no common block, never prints and never exits. */

#ifndef POLDIS_H
#define POLDIS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The Fortran interface. Indices start at 0 here: POLLST(1) is pollst[0]. ---- */

typedef struct {
    int32_t pollst[10];
    double polpar[40];
} poldis_poldisu;

typedef struct {
    float cut[14];
    int32_t lst[40];
    float parl[30];
    float x, y, w2, q2, u;
} poldis_leptou;

extern poldis_poldisu poldisu_;
extern poldis_leptou leptou_;

/* A bad set-up ends the program with a message and status 1. */
void polini_(void);
void polasym_(void);
void polend_(void);

/* These give zero for unphysical arguments. */
double allq_(const double *y);
double allqg_(const double *y, const double *xp, const double *zq, const double *phi);
double allqq_(const double *y, const double *xp, const double *zq, const double *phi);
double allqqhf_(const double *y, const double *q2, const double *xp, const double *zq,
                const double *phi, const double *mq);
double rpar_(const double *x, const double *q2);
/* xf has 13 elements, [6 + flavour], and xdf has 39, [13 * subset + 6 + flavour]. */
void polstr_(const double *x, const double *q2, double *xdf);
void polintl_(const double *x, const double *q2, const double *xf, double *xdf);

/* Binned asymmetries. asym and stat have 6 elements, and dens has 2. */
void poldis_book_(const int32_t *id, const char *title, const int32_t *nbins, const double *edges,
                  size_t title_length);
void poldis_fill_(const int32_t *id, const double *value);
void poldis_book_grid_(const int32_t *id, const char *title, const char *names, const int32_t *nbins,
                       const double *edges, size_t title_length, size_t names_length);
void poldis_fill_grid_(const int32_t *id, const double *values);
void poldis_get_(const int32_t *id, const int32_t *ibin, double *asym, double *stat, double *dens,
                 double *entries);

/* ---- The reentrant interface ---- */

/* What the functions that return int give. */
enum {
    POLDIS_OK = 0,
    POLDIS_SKIPPED = 1, /* a bad event: the weight's status says why */
    POLDIS_BAD_ARGUMENT = 2,
    POLDIS_BAD_SETTING = 3,
    POLDIS_BAD_FILE = 4,
    POLDIS_INTERNAL_ERROR = 5
};

/* poldis_weight.status, where it is not 0. */
enum {
    POLDIS_SKIP_ERROR_FLAG = 1, /* error_flag is set */
    POLDIS_SKIP_NOT_FINITE = 2, /* a variable is NaN or infinite */
    POLDIS_SKIP_KINEMATICS = 3, /* x, y or q2 is out of range */
    POLDIS_SKIP_PROCESS = 4,    /* process is unknown */
    POLDIS_SKIP_FLAVOUR = 5,    /* flavour is unknown */
    POLDIS_SKIP_NUCLEON = 6,    /* nucleon is unknown */
    POLDIS_SKIP_PARTONS = 7,    /* xp, zq or phi is unphysical */
    POLDIS_SKIP_THRESHOLD = 8,  /* a heavy pair is below its threshold */
    POLDIS_SKIP_NO_WEIGHT = 9,  /* R or a density gave no finite weight */
    POLDIS_SKIP_HEAVY_FLAVOUR = 10, /* massive fusion, in a scheme or with a boson that has none */
    POLDIS_SKIP_EXCHANGE = 11,      /* the exchange is unknown, or does not go with the beam or scheme */
    POLDIS_SKIP_EVENT_WEIGHT = 12,  /* the generator's own weight or density is unusable */
    POLDIS_SKIP_STALE = 13,         /* LEPTO chose no subprocess for this event */
    POLDIS_SKIP_UNREADABLE = 14,    /* a stored record cannot be read */
    POLDIS_SKIP_SOFT = 15,          /* a soft process, with no partonic asymmetry */
    POLDIS_SKIP_RESOLVED = 16,      /* a resolved photon */
    POLDIS_SKIP_MATCHED_NLO = 17,   /* an event of a matched or merged sample */
    POLDIS_SKIP_NO_LEPTON = 18,     /* a stored record has no scattered lepton */
    POLDIS_SKIP_CUTOFFS = 19        /* outside the cut-offs given to the scheme matched */
};

/* Bits of poldis_weight.edges. Such events are used. */
enum {
    POLDIS_EDGE_POLARIZED_RANGE = 1,   /* outside the polarized set's range */
    POLDIS_EDGE_UNPOLARIZED_RANGE = 2, /* outside the unpolarized set's range */
    POLDIS_EDGE_ZERO_DENSITY = 4,      /* F = 0, so the weight is 0 */
    POLDIS_EDGE_ABOVE_ONE = 8,         /* |Delta F/F| > 1 in some subset */
    POLDIS_EDGE_HEAVY_QUARK = 16,      /* a struck c or b that the set leaves unpolarized */
    POLDIS_EDGE_SMALL_SHARE = 32,      /* matched, where under 15% of events are of leading order */
    POLDIS_EDGE_NOT_POSITIVE = 64,     /* the prediction has |A_1| > 1 or R < 0 */
    POLDIS_EDGE_BELOW_THRESHOLD = 128, /* the prediction is for a W too small to make a pion */
    POLDIS_EDGE_FLAVOURLESS = 256      /* no struck parton, so the weight is the mean over flavours */
};

typedef struct {
    double target_a, target_z;      /* PARL(1), PARL(2) */
    double charm_mass, bottom_mass; /* in GeV, for massive fusion */
    int32_t polarized_switch;       /* POLLST(1) */
    int32_t unpolarized_code;       /* 1000 * group + set, or 0 for the polarized set's partner */
    int32_t r_switch;               /* POLLST(4) */
    int32_t by_nucleon;             /* POLLST(5) */
    int32_t scale_q2_4m2;           /* POLLST(6) */
    int32_t reserved;               /* 0 */
} poldis_settings;

typedef struct {
    double x, y, q2;
    double xp, zq, phi; /* PARL(28..30); not read at leading order */
    int32_t error_flag; /* LST(21) */
    int32_t nucleon;    /* LST(22) */
    int32_t process;    /* LST(24) */
    int32_t flavour;    /* LST(25) */
} poldis_event;

/* Subset k has the weight a_ll * polarization[k] for A_LL, and for the photon that over d for A_1.
 * A skipped event has a status, and zeros elsewhere. */
typedef struct {
    double a_ll, r, d;      /* POLPAR(1..3) */
    double polarization[3]; /* POLPAR(4..6) */
    int32_t status;
    int32_t edges;
} poldis_weight;

/* An error is 0 where it is unknown, as it is for one event. */
typedef struct {
    double a_ll[3], a_1[3];
    double a_ll_error[3], a_1_error[3];           /* statistical */
    double a_ll_density_error, a_1_density_error; /* of subset 0, from LHAPDF6 members; else 0 */
    uint64_t entries;
} poldis_asymmetry;

/* Any number of threads may share a weigher. A sample serves one thread at a time. */
typedef struct poldis_weigher poldis_weigher;
typedef struct poldis_sample poldis_sample;

/* Copies the text of this thread's last status other than POLDIS_OK, as much as fits with its
 * NUL. Returns the length of the copy. */
size_t poldis_error_text(char *buffer, size_t size);

/* The paper's defaults, on a proton target. */
poldis_settings poldis_default_settings(void);

/* polarized and unpolarized name sets as the command's flags of those names do. Either may
 * be NULL or empty, and then the settings choose. On failure *weigher is NULL. */
int poldis_weigher_new(const poldis_settings *settings, const char *polarized,
                       const char *unpolarized, poldis_weigher **weigher);
void poldis_weigher_free(poldis_weigher *weigher);
/* The sets and R in use, with their caveats, copied like the error text. */
size_t poldis_describe(const poldis_weigher *weigher, char *buffer, size_t size);

int poldis_weigh(const poldis_weigher *weigher, const poldis_event *event, poldis_weight *weight);
/* The same weights to the last bit, faster. Skipped events show only in their own status. */
int poldis_weigh_all(const poldis_weigher *weigher, size_t count, const poldis_event *events,
                     poldis_weight *weights);
/* The LHAPDF6 members in use, the central one included; 0 for other sets. */
size_t poldis_members(const poldis_weigher *weigher);
/* Also gives Delta F/F of each member. count must equal poldis_members(). */
int poldis_weigh_members(const poldis_weigher *weigher, const poldis_event *event,
                         poldis_weight *weight, size_t count, double *members);

/* A sample keeps what it needs of the weigher, which may be freed first. */
int poldis_sample_new(const poldis_weigher *weigher, poldis_sample **sample);
void poldis_sample_free(poldis_sample *sample);
/* Weighs an event, with all members, and adds it. */
int poldis_sample_add(poldis_sample *sample, const poldis_event *event, poldis_weight *weight);
/* id is positive, and edges has bins + 1 ascending elements. */
int poldis_sample_book(poldis_sample *sample, int32_t id, const char *title, size_t bins,
                       const double *edges);
/* Enters the latest event in the bin of value. It may be entered more than once. */
int poldis_sample_fill(poldis_sample *sample, int32_t id, double value);
/* The same in up to three variables, whose names are parted by blanks, as in "x z". bins has a count
 * for each variable, and edges has the edges of each in turn. The bins are numbered with the last
 * variable running fastest. values has a value for each variable. */
int poldis_sample_book_grid(poldis_sample *sample, int32_t id, const char *title, const char *names,
                            const int32_t *bins, const double *edges);
int poldis_sample_fill_grid(poldis_sample *sample, int32_t id, const double *values);
/* Bins count from 1. id 0 is the whole sample. */
int poldis_sample_get(const poldis_sample *sample, int32_t id, size_t bin,
                      poldis_asymmetry *asymmetry);
/* Writes a results file. sigma0 is the generated cross section in pb, or 0 if it is unknown. */
int poldis_sample_write(const poldis_sample *sample, const char *path, double sigma0);

/* ---- Beyond the paper: schemes, weak exchange, weighted events and predictions ---- */

/* In every scheme weight.a_ll * weight.polarization[k] is a_ll[k]. An asymmetry is the mean of its
 * weight, with each event counted u times the generator's own event weight. */
typedef struct {
    poldis_weight weight;
    double a_ll[3], a_1[3]; /* POLPAR(11..16) */
    double a_n[3];          /* for the nucleon's single-spin asymmetry: POLPAR(7..9) */
    double u;               /* 1 + POLPAR(10) */
} poldis_full_weight;

typedef struct {
    double a_n[3], a_n_error[3];
    double a_n_density_error; /* of subset 0, from LHAPDF6 members; else 0 */
} poldis_single_spin;

/* Per nucleon. An unphysical point has a status, and zeros elsewhere. */
typedef struct {
    double f1, f2, fl, r, d, a_l;
    double g1[3], g2[3], a1[3], a2[3], a_ll[3], a_perp[3], a_n[3]; /* by subset */
    double density_errors[7]; /* of g1[0] to a_n[0], from LHAPDF6 members; else 0 */
    int32_t status;
    int32_t edges;
} poldis_prediction;

/* Like poldis_weigher_new. options has keyword=value pairs, parted by semicolons or else by blanks,
 * such as "scheme=inclusive nucleon_spins=helium3". The keywords are the flags of poldis weigh, and
 * override the settings. With environment=on, the POLDIS_ variables supply what no keyword gives. */
int poldis_weigher_with_options(const poldis_settings *settings, const char *polarized,
                                const char *unpolarized, const char *options,
                                poldis_weigher **weigher);
/* Like poldis_weigh_all, with all the weights of each event. */
int poldis_weigh_fully(const poldis_weigher *weigher, size_t count, const poldis_event *events,
                       poldis_full_weight *weights);
/* Like poldis_sample_add, with the generator's own weight of the event, which may be negative. */
int poldis_sample_add_weighted(poldis_sample *sample, const poldis_event *event, double mc_weight,
                               poldis_full_weight *weight);
/* Like poldis_sample_get. */
int poldis_sample_single_spin(const poldis_sample *sample, int32_t id, size_t bin,
                              poldis_single_spin *asymmetry);

/* Any number of threads may share a predictor. Its arguments are a weigher's, and the unpolarized
 * set is the partner. */
typedef struct poldis_predictor poldis_predictor;
int poldis_predictor_new(const poldis_settings *settings, const char *polarized,
                         const char *unpolarized, const char *options,
                         poldis_predictor **predictor);
void poldis_predictor_free(poldis_predictor *predictor);
size_t poldis_predictor_describe(const poldis_predictor *predictor, char *buffer, size_t size);
int poldis_predict(const poldis_predictor *predictor, double x, double q2, double y,
                   poldis_prediction *prediction);

/* ---- Combining runs ---- */

/* Counts an event of the run that fails your cuts. The sigma0 that you give for the sample is then
 * that of the whole run, and the sample's cross section is that of the events which pass. */
int poldis_sample_reject(poldis_sample *sample, const poldis_event *event, double mc_weight);

/* Any number of samples and results files, combined as by poldis merge. options may be NULL, or have
 * the keywords cross_sections, q2_ranges, target and nucleon_spins. */
typedef struct poldis_combination poldis_combination;
int poldis_combination_new(const char *options, poldis_combination **total);
void poldis_combination_free(poldis_combination *total);
/* sigma0 is as for poldis_sample_write. What cannot be combined is refused, and changes nothing. */
int poldis_combination_add_sample(poldis_combination *total, const poldis_sample *sample,
                                  double sigma0);
int poldis_combination_add_file(poldis_combination *total, const char *path);
/* Like poldis_sample_get and poldis_sample_single_spin. */
int poldis_combination_get(const poldis_combination *total, int32_t id, size_t bin,
                           poldis_asymmetry *asymmetry);
int poldis_combination_single_spin(const poldis_combination *total, int32_t id, size_t bin,
                                   poldis_single_spin *asymmetry);
/* The unpolarized cross section of the kept events in pb per nucleon, or 0 if it is unknown. */
int poldis_combination_cross_section(const poldis_combination *total, double *sigma0);
/* The same for the entries in one bin. */
int poldis_combination_bin_cross_section(const poldis_combination *total, int32_t id, size_t bin,
                                         double *sigma);
/* POLEND's table with its banners, copied like the error text. */
size_t poldis_combination_describe(const poldis_combination *total, char *buffer, size_t size);
int poldis_combination_write(const poldis_combination *total, const char *path);

#ifdef __cplusplus
}
#endif

#endif
