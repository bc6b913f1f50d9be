/* libpoldis-pdflib.a: PDFLIB's entry points, for the unpolarized sets in libpoldis.
 * Each takes Q in GeV, not its square, and returns x times the densities. */

/* /W50511/, /W50512/ and /W50513/: the set's numbers, its Lambdas and its range. */
__attribute__((common)) double w50511_[4], w50512_[2], w50513_[4];

/* Tells libpoldis that these routines are not PDFLIB's. */
const char poldis_pdflib_stand_in = 1;

enum { UV, DV, UBAR, DBAR, STRANGE, CHARM, BOTTOM, GLUON, PARTONS };

void poldis_internal_pdfset(char *parm, const double *val);
void poldis_internal_structm(double x, double q, double xf[PARTONS]);

/* Like PDFLIB, this takes the names to be CHARACTER*20, whatever their hidden length. */
static void pdfset(char *parm, const double *val)
{
    poldis_internal_pdfset(parm, val);
}

__attribute__((alias("pdfset"))) void pdfset_(char *parm, const double *val);
/* Tells libpoldis whether it is this PDFSET that has won the link. */
void (*const poldis_pdflib_pdfset)(char *, const double *) = pdfset;

void structm_(const double *x, const double *q, double *uv, double *dv, double *ubar, double *dbar,
              double *s, double *c, double *b, double *t, double *g)
{
    double xf[PARTONS];
    poldis_internal_structm(*x, *q, xf);
    *uv = xf[UV];
    *dv = xf[DV];
    *ubar = xf[UBAR];
    *dbar = xf[DBAR];
    *s = xf[STRANGE];
    *c = xf[CHARM];
    *b = xf[BOTTOM];
    *t = 0;
    *g = xf[GLUON];
}

void structf_(const double *x, const double *q, double *uv, double *dv, double *sea, double *s,
              double *c, double *b, double *t, double *g)
{
    double ubar, dbar;
    structm_(x, q, uv, dv, &ubar, &dbar, s, c, b, t, g);
    *sea = (ubar + dbar) / 2;
}

void pftopdg_(const double *x, const double *q, double xf[13])
{
    double *f = xf + 6;
    structm_(x, q, &f[2], &f[1], &f[-2], &f[-1], &f[3], &f[4], &f[5], &f[6], &f[0]);
    f[1] += f[-1];
    f[2] += f[-2];
    for (int k = 3; k <= 6; k++)
        f[-k] = f[k];
}
