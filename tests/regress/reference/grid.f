C     Opens a grid file of the working directory on unit LUN.
      SUBROUTINE GROPEN(NAME,LUN)
      IMPLICIT NONE
      CHARACTER*(*) NAME
      INTEGER LUN,IOS
      LUN=41
      OPEN(LUN,FILE=NAME,STATUS='OLD',IOSTAT=IOS)
      IF (IOS.NE.0) THEN
         WRITE(6,*) 'POLINI: the reference needs the file ',NAME
         STOP 1
      ENDIF
      END

C     Finds by bisection the cell I of the ascending NODE that holds V,
C     and the fraction T of that cell at which V lies. Beyond the ends
C     it gives the edge cell, and T is outside 0..1.
      SUBROUTINE LOCATE(V,NODE,N,I,T)
      IMPLICIT NONE
      INTEGER N,I
      DOUBLE PRECISION V,NODE(N),T
      INTEGER IHIGH,MID
      I=1
      IHIGH=N
   10 IF (IHIGH-I.GT.1) THEN
         MID=(I+IHIGH)/2
         IF (V.GE.NODE(MID)) THEN
            I=MID
         ELSE
            IHIGH=MID
         ENDIF
         GOTO 10
      ENDIF
      T=(V-NODE(I))/(NODE(I+1)-NODE(I))
      END

C     Bilinear interpolation in the cell (I,J) of F(NX,*).
      DOUBLE PRECISION FUNCTION BILIN(F,NX,I,TX,J,TQ)
      IMPLICIT NONE
      INTEGER NX,I,J
      DOUBLE PRECISION F(NX,*),TX,TQ
      BILIN=(1D0-TQ)*((1D0-TX)*F(I,J)+TX*F(I+1,J))
     &      +TQ*((1D0-TX)*F(I,J+1)+TX*F(I+1,J+1))
      END
