C     POLDIS's settings and results (Table 2 of the paper).
      INTEGER POLLST
      DOUBLE PRECISION POLPAR
      COMMON /POLDISU/ POLLST(10),POLPAR(40)
