C     Reads the three Gehrmann-Stirling 96 files whose names start with
C     STEM. With NCOL = 5 columns, one serves for both ubar and dbar.
      SUBROUTINE GSINI(STEM,NCOL)
      IMPLICIT NONE
      CHARACTER*6 STEM
      INTEGER NCOL
      INCLUDE 'gs96.inc'
      CHARACTER*3 LETTER
      INTEGER LUN,ISUB,I,J,K
      DATA LETTER/'ABC'/

      DO 30 ISUB=1,3
         CALL GROPEN(STEM//LETTER(ISUB:ISUB)//'.dat',LUN)
         DO 20 J=1,NQ
            DO 10 I=1,NX
               READ(LUN,'(6F14.9)') (GRID(I,J,K,ISUB),K=1,NCOL)
               IF (NCOL.EQ.5) THEN
                  GRID(I,J,6,ISUB)=GRID(I,J,5,ISUB)
                  GRID(I,J,5,ISUB)=GRID(I,J,4,ISUB)
               ENDIF
   10       CONTINUE
   20    CONTINUE
         CLOSE(LUN)
   30 CONTINUE
      END

C     x*Delta f of one subset. The nodes are even in the logarithms,
C     over 1E-5 < x < 1 and 1 < Q2 < 1E6. Outside, the set is frozen.
      SUBROUTINE GS96(ISUB,X,Q2,XDF)
      IMPLICIT NONE
      INTEGER ISUB
      DOUBLE PRECISION X,Q2,XDF(-6:6)
      INCLUDE 'gs96.inc'
      DOUBLE PRECISION BILIN,A(6),P(6),XC,TX,TQ
      INTEGER B(6),I,J,K
      DATA A/0.6D0,0.75D0,4*0.5D0/, B/3,4,5,3*6/

      XC=MIN(MAX(X,1D-5),1D0)
      TX=(NX-1)*(LOG10(XC)+5D0)/5D0
      TQ=(NQ-1)*LOG10(MIN(MAX(Q2,1D0),1D6))/6D0
      I=MIN(INT(TX)+1,NX-1)
      J=MIN(INT(TQ)+1,NQ-1)
      TX=TX-(I-1)
      TQ=TQ-(J-1)
      DO 10 K=1,6
         P(K)=BILIN(GRID(1,1,K,ISUB),NX,I,TX,J,TQ)
     &        *XC**A(K)*(1D0-XC)**B(K)
   10 CONTINUE
      CALL FLAVOR(P(1),P(2),P(4),P(5),P(6),0D0,0D0,P(3),XDF)
      END
