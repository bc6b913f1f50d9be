C     The MRSA' grid, by x, Q2 and column, and the abscissae of its x
C     nodes. The columns are u_v, d_v, g, ubar, c, b, s and dbar.
C     H is x*f over a power of 1-x. Up to node I01, which is x = 0.1,
C     all but bottom are stored as r ln(H)/ln(r), with r = H(0.1).
      INTEGER NX,NQ,I01,KBOT
      PARAMETER (NX=47, NQ=19, I01=21, KBOT=6)
      DOUBLE PRECISION H,ABSC
      COMMON /REFMRS/ H(NX,NQ,8),ABSC(NX)
      INTEGER NPOWER(8)
      DATA NPOWER/2,5,5,9,0,9,0,9/
