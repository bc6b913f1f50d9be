C     The proton's x*Delta f, for all flavours and subsets.
      SUBROUTINE POLSTR(X,Q2,XDF)
      IMPLICIT NONE
      DOUBLE PRECISION X,Q2,XDF(-6:6,3)
      INCLUDE 'state.inc'
      DOUBLE PRECISION XF(-6:6)
      INTEGER I,ISUB

      DO 20 ISUB=1,3
         DO 10 I=-6,6
            XDF(I,ISUB)=0D0
   10    CONTINUE
   20 CONTINUE

      IF (IPOL.EQ.0) THEN
         CALL UNPOL(X,Q2,XF)
         CALL POLINTL(X,Q2,XF,XDF)
      ELSE IF (IPOL.GT.0) THEN
         DO 30 ISUB=1,NSUB
            IF (IPOL.LE.3) THEN
               CALL GS96(ISUB,X,Q2,XDF(-6,ISUB))
            ELSE
               CALL GRSV96(ISUB,X,Q2,XDF(-6,ISUB))
            ENDIF
   30    CONTINUE
      ENDIF
      END

C     The proton's x*f as LEPTO gets it from PDFLIB: frozen below the
C     set's lowest Q2, zero next to x = 1, and never negative.
      SUBROUTINE UNPOL(X,Q2,XF)
      IMPLICIT NONE
      DOUBLE PRECISION X,Q2,XF(-6:6)
      INCLUDE 'state.inc'
      DOUBLE PRECISION P(8)
      INTEGER I

      IF (X.GT.0.99999D0) THEN
         DO 10 I=1,8
            P(I)=0D0
   10    CONTINUE
      ELSE IF (IUNPOL.EQ.IGRVLO) THEN
         CALL G94LO(X,MAX(Q2,0.4D0),P)
      ELSE IF (IUNPOL.EQ.IGRVHO) THEN
         CALL G94HO(X,MAX(Q2,0.4D0),P)
      ELSE
         CALL MRSAP(X,Q2,P)
      ENDIF
      DO 20 I=1,8
         P(I)=MAX(P(I),0D0)
   20 CONTINUE
      CALL FLAVOR(P(1),P(2),P(3),P(4),P(5),P(6),P(7),P(8),XF)
      END

C     Arranges densities by flavour code, with 0 for the gluon.
      SUBROUTINE FLAVOR(UV,DV,UBAR,DBAR,STR,CHM,BOT,GLU,F)
      IMPLICIT NONE
      DOUBLE PRECISION UV,DV,UBAR,DBAR,STR,CHM,BOT,GLU,F(-6:6)
      INTEGER I
      F(-2)=UBAR
      F(-1)=DBAR
      F(0)=GLU
      F(1)=DV+DBAR
      F(2)=UV+UBAR
      F(3)=STR
      F(4)=CHM
      F(5)=BOT
      F(6)=0D0
      DO 10 I=3,6
         F(-I)=F(I)
   10 CONTINUE
      END
