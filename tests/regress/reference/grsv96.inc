C     The GRSV-96 grids, by x, Q2, density and subset, and the nodes'
C     logarithms. The densities are u_v, d_v, light sea, s and g, each
C     divided by GRSWGT.
      INTEGER NX,NQ
      PARAMETER (NX=42, NQ=21)
      DOUBLE PRECISION GRID,XLOG,QLOG
      COMMON /REFGRS/ GRID(NX,NQ,5,2),XLOG(NX),QLOG(NQ)
