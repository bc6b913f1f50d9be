/* libpoldis-gen.a: LEPTO's two entry points, for the stand-in generator in libpoldis. */

/* Common, like a Fortran declaration: the program may declare or initialise them too. */
__attribute__((common)) int leptou_[89];
__attribute__((common)) int ludatr_[106];

void poldis_internal_lepto_defaults(void);
void poldis_internal_linit(int lfile, int lepin, float plz, float ppz, int inter);
void poldis_internal_lepto(void);

/* In place of a BLOCK DATA, which not every linker would take from an archive. */
__attribute__((constructor(102))) static void defaults(void)
{
    poldis_internal_lepto_defaults();
}

void linit_(const int *lfile, const int *lepin, const float *plz, const float *ppz, const int *inter)
{
    poldis_internal_linit(*lfile, *lepin, *plz, *ppz, *inter);
}

void lepto_(void)
{
    poldis_internal_lepto();
}
