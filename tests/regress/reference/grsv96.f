C     Reads the standard and valence scenarios of Glueck, Reya,
C     Stratmann and Vogelsang, for ORDER 'LO' or 'NLO'.
      SUBROUTINE GRSINI(ORDER)
      IMPLICIT NONE
      CHARACTER*(*) ORDER
      INCLUDE 'grsv96.inc'
      DOUBLE PRECISION GRSWGT,ROW(5)
      CHARACTER*3 SCENE(2)
      CHARACTER*11 NAME
      INTEGER LUN,ISUB,I,J,K
      INCLUDE 'grsv-nodes.inc'
      DATA SCENE/'STD','VAL'/

      DO 10 I=1,NX
         XLOG(I)=LOG(XNODE(I))
   10 CONTINUE
      DO 20 J=1,NQ
         QLOG(J)=LOG(QNODE(J))
   20 CONTINUE

      DO 60 ISUB=1,2
         NAME=SCENE(ISUB)//ORDER//'.GRID'
         CALL GROPEN(NAME,LUN)
         DO 50 I=1,NX-1
            DO 40 J=1,NQ
               READ(LUN,'(5E10.3)') ROW
               DO 30 K=1,5
                  GRID(I,J,K,ISUB)=ROW(K)/GRSWGT(K,XNODE(I))
                  GRID(NX,J,K,ISUB)=0D0
   30          CONTINUE
   40       CONTINUE
   50    CONTINUE
         CLOSE(LUN)
   60 CONTINUE
      END

C     x*Delta f of one subset. Outside the grid, it is extrapolated.
      SUBROUTINE GRSV96(ISUB,X,Q2,XDF)
      IMPLICIT NONE
      INTEGER ISUB
      DOUBLE PRECISION X,Q2,XDF(-6:6)
      INCLUDE 'grsv96.inc'
      DOUBLE PRECISION BILIN,GRSWGT,P(5),TX,TQ
      INTEGER I,J,K

      CALL LOCATE(LOG(X),XLOG,NX,I,TX)
      CALL LOCATE(LOG(Q2),QLOG,NQ,J,TQ)
      DO 10 K=1,5
         P(K)=BILIN(GRID(1,1,K,ISUB),NX,I,TX,J,TQ)*GRSWGT(K,X)
   10 CONTINUE
      CALL FLAVOR(P(1),P(2),P(3),P(3),P(4),0D0,0D0,P(5),XDF)
      END

C     The shape that is divided out of density K for interpolation.
      DOUBLE PRECISION FUNCTION GRSWGT(K,X)
      IMPLICIT NONE
      INTEGER K
      DOUBLE PRECISION X
      DOUBLE PRECISION A(5)
      INTEGER B(5)
      DATA A/0.7D0,0.6D0,3*0.3D0/, B/3,4,7,7,10/
      GRSWGT=X**A(K)*(1D0-X)**B(K)
      END
