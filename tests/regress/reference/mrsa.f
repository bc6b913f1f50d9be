C     Reads the MRSA' grid of Martin, Roberts and Stirling.
      SUBROUTINE MRSINI
      IMPLICIT NONE
      DOUBLE PRECISION XMRS,ROW(8),R
      INTEGER LUN,I,J,K
      INCLUDE 'mrsa.inc'
      INCLUDE 'mrsa-nodes.inc'

      DO 10 I=1,NX
         ABSC(I)=XMRS(XNODE(I))
   10 CONTINUE

      CALL GROPEN('MRSa1.dat',LUN)
      DO 40 I=1,NX-1
         DO 30 J=1,NQ
            READ(LUN,'(8F10.5)') ROW
            DO 20 K=1,8
               H(I,J,K)=ROW(K)/(1D0-XNODE(I))**NPOWER(K)
               H(NX,J,K)=0D0
   20       CONTINUE
   30    CONTINUE
   40 CONTINUE
      CLOSE(LUN)

      DO 70 K=1,8
         IF (K.EQ.KBOT) GOTO 70
         DO 60 J=1,NQ
            R=H(I01,J,K)
            DO 50 I=1,I01-1
               H(I,J,K)=R*LOG(H(I,J,K))/LOG(R)
   50       CONTINUE
   60    CONTINUE
   70 CONTINUE
      END

C     x*f in the order u_v, d_v, ubar, dbar, s, c, b, g. The Q2 nodes
C     are 5, 10, 20 and so on. Outside the grid, the set is frozen.
      SUBROUTINE MRSAP(X,Q2,P)
      IMPLICIT NONE
      DOUBLE PRECISION X,Q2,P(8)
      DOUBLE PRECISION BILIN,XMRS,XC,TX,TQ,V,R
      INTEGER IPLACE(8),I,J,K
      INCLUDE 'mrsa.inc'
      DATA IPLACE/1,2,8,3,6,7,5,4/

      XC=MIN(MAX(X,1D-5),1D0)
      CALL LOCATE(XMRS(XC),ABSC,NX,I,TX)
      TQ=LOG(MIN(MAX(Q2,5D0),1310720D0)/5D0)/LOG(2D0)
      J=MIN(INT(TQ)+1,NQ-1)
      TQ=TQ-(J-1)
      DO 10 K=1,8
         V=BILIN(H(1,1,K),NX,I,TX,J,TQ)
         IF (I.LT.I01 .AND. K.NE.KBOT) THEN
            R=(1D0-TQ)*H(I01,J,K)+TQ*H(I01,J+1,K)
            V=R**(V/R)
         ENDIF
         P(IPLACE(K))=V*(1D0-XC)**NPOWER(K)
   10 CONTINUE
      END

C     The abscissa of the interpolation: logarithmic below x = 0.1.
      DOUBLE PRECISION FUNCTION XMRS(X)
      IMPLICIT NONE
      DOUBLE PRECISION X
      XMRS=X
      IF (X.LT.0.1D0) XMRS=1.1D0+LOG10(X)
      END
