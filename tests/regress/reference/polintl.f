C     The internal set of section 3.2: SU(6) valence quarks, no sea,
C     and Delta G = x G. It has one subset.
      SUBROUTINE POLINTL(X,Q2,XF,XDF)
      IMPLICIT NONE
      DOUBLE PRECISION X,Q2,XF(-6:6),XDF(-6:6,3)
      DOUBLE PRECISION UV,DV
      INTEGER I,ISUB

      DO 20 ISUB=1,3
         DO 10 I=-6,6
            XDF(I,ISUB)=0D0
   10    CONTINUE
   20 CONTINUE
      UV=XF(2)-XF(-2)
      DV=XF(1)-XF(-1)
      XDF(2,1)=UV-2D0/3D0*DV
      XDF(1,1)=-DV/3D0
      XDF(0,1)=X*XF(0)
      END
