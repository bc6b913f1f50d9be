! POLDIS's common block, for fixed or free form.
      INTEGER POLLST
      DOUBLE PRECISION POLPAR
      COMMON /POLDISU/ POLLST(10), POLPAR(40)
