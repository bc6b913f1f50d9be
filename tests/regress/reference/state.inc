C     What the reference remembers between calls.
C     SUMSQ   sums of squared deviations from the means POLPAR(17..22)
C     IPOL    the polarized set that POLINI loaded
C     IUNPOL  the unpolarized set, as 1000*group+set; 0 before POLINI
C     NSUB    the number of subsets that have cross sections
C     NSKIP   the bad events since POLINI
      DOUBLE PRECISION SUMSQ
      INTEGER IPOL,IUNPOL,NSUB,NSKIP
      COMMON /REFSTA/ SUMSQ(6),IPOL,IUNPOL,NSUB,NSKIP
      INTEGER IGRVLO,IGRVHO,IMRSA
      PARAMETER (IGRVLO=5005, IGRVHO=5006, IMRSA=3039)
