C     The GS-96 grids, by x, Q2, density and subset. The densities are
C     u_v, d_v, g, ubar, dbar and s, each divided by x**A (1-x)**B.
      INTEGER NX,NQ
      PARAMETER (NX=151, NQ=20)
      DOUBLE PRECISION GRID
      COMMON /REFGS/ GRID(NX,NQ,6,3)
