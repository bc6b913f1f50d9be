C     The spin-dependent cross sections of the sample, and its table.
      SUBROUTINE POLEND
      IMPLICIT NONE
      INCLUDE 'poldisu.inc'
      INCLUDE 'lepto.inc'
      INCLUDE 'state.inc'
      DOUBLE PRECISION SIGMA0
      INTEGER I

      SIGMA0=PARL(24)
      IF (SIGMA0.EQ.0D0) SIGMA0=PARL(23)
      WRITE(6,1000) POLLST(10),NSKIP
      DO 10 I=1,NSUB
         POLPAR(28+I)=0.5D0*SIGMA0*(1D0+POLPAR(16+I))
         POLPAR(31+I)=0.5D0*SIGMA0*(1D0-POLPAR(16+I))
         WRITE(6,1100) I,POLPAR(16+I),POLPAR(22+I),POLPAR(19+I),
     &                 POLPAR(25+I),POLPAR(28+I),POLPAR(31+I)
   10 CONTINUE
 1000 FORMAT(' POLEND (reference):',I10,' events used,',I8,' skipped'/
     &       ' subset      A_LL     error        A1     error',
     &       '    ++ (pb)      +- (pb)')
 1100 FORMAT(I7,4F10.6,1P,2E13.5)
      END
