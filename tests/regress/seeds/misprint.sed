# The paper's misprint in the polarized cos(phi) term of massive fusion.
s|^      DRAD=SRAD$|      DRAD=XP*(1D0-XP)/ZZ-BETA*XP/(4D0*ZQ**2)*(1D0-ZQ)**2|
