C     Weighs the event in /LEPTOU/ and adds it to the sample.
      SUBROUTINE POLASYM
      IMPLICIT NONE
      INCLUDE 'poldisu.inc'
      INCLUDE 'lepto.inc'
      INCLUDE 'state.inc'
      DOUBLE PRECISION ALLQ,ALLQG,ALLQQ,ALLQQHF,RPAR,HFMASS
      LOGICAL GOODEV
      DOUBLE PRECISION XB,YB,QQ,XP,ZQ,PHI,XI,SCALE,ALL,R,D
      INTEGER I,IFL

      IF (IUNPOL.EQ.0) THEN
         WRITE(6,*) 'POLASYM: POLINI has not been called'
         STOP 1
      ENDIF
      IF (.NOT.GOODEV()) THEN
         DO 10 I=1,6
            POLPAR(I)=0D0
            POLPAR(10+I)=0D0
   10    CONTINUE
         NSKIP=NSKIP+1
         RETURN
      ENDIF

      XB=X
      YB=Y
      QQ=Q2
      XP=PARL(28)
      ZQ=PARL(29)
      PHI=PARL(30)

C     The parton that enters the hard process: flavour, momentum
C     fraction and scale.
      IFL=0
      IF (LST(24).LE.2) IFL=LST(25)
      XI=XB
      IF (LST(24).NE.1) XI=XB/XP
      SCALE=QQ
      IF (LST(24).EQ.5) THEN
         SCALE=QQ*(1D0-XP)/XP
         IF (POLLST(6).EQ.1) SCALE=QQ+4D0*HFMASS()**2
      ENDIF

      IF (LST(24).EQ.1) THEN
         ALL=ALLQ(YB)
      ELSE IF (LST(24).EQ.2) THEN
         ALL=ALLQG(YB,XP,ZQ,PHI)
      ELSE IF (LST(24).EQ.3) THEN
         ALL=ALLQQ(YB,XP,ZQ,PHI)
      ELSE
         ALL=ALLQQHF(YB,QQ,XP,ZQ,PHI,HFMASS())
      ENDIF
C     The paper prints the numerator of D with the opposite sign.
      R=RPAR(XB,QQ)
      D=YB*(2D0-YB)/(YB**2+2D0*(1D0-YB)*(1D0+R))

      POLPAR(1)=ALL
      POLPAR(2)=R
      POLPAR(3)=D
      CALL POLRAT(IFL,XI,SCALE,POLPAR(4))
      DO 20 I=1,3
         POLPAR(10+I)=ALL*POLPAR(3+I)
         POLPAR(13+I)=ALL*POLPAR(3+I)/D
   20 CONTINUE
      CALL ADDWGT
      END

C     Delta F/F of flavour IFL in the target, for the three subsets.
      SUBROUTINE POLRAT(IFL,XI,SCALE,POL)
      IMPLICIT NONE
      INTEGER IFL
      DOUBLE PRECISION XI,SCALE,POL(3)
      INCLUDE 'poldisu.inc'
      INCLUDE 'lepto.inc'
      LOGICAL MIXED
      DOUBLE PRECISION XF(-6:6),XDF(-6:6,3),PROTON,F,FN,DF
      INTEGER I,MIRROR

      IF (MIXED()) THEN
         PROTON=DBLE(PARL(2))/DBLE(PARL(1))
      ELSE IF (LST(22).EQ.2) THEN
         PROTON=0D0
      ELSE
         PROTON=1D0
      ENDIF
C     Flavour IFL in the neutron is flavour MIRROR in the proton.
      MIRROR=IFL
      IF (ABS(IFL).EQ.1) MIRROR=2*IFL
      IF (ABS(IFL).EQ.2) MIRROR=IFL/2

      CALL UNPOL(XI,SCALE,XF)
      CALL POLSTR(XI,SCALE,XDF)
C     F is what the event was drawn from. LEPTO's neutron swaps only the
C     valence quarks, and keeps the proton's sea.
      FN=XF(MIRROR)
      IF (POLLST(5).NE.1.AND.MIRROR.NE.IFL) THEN
         FN=XF(-ABS(IFL))
         IF (IFL.GT.0) FN=FN+XF(MIRROR)-XF(-MIRROR)
      ENDIF
      F=PROTON*XF(IFL)+(1D0-PROTON)*FN
      DO 10 I=1,3
         DF=PROTON*XDF(IFL,I)+(1D0-PROTON)*XDF(MIRROR,I)
         POL(I)=0D0
         IF (F.GT.0D0) POL(I)=DF/F
   10 CONTINUE
      END

C     Takes the weights POLPAR(11..16) into the means POLPAR(17..22), by
C     the recursion of section 3.1, and into their errors (23..28).
      SUBROUTINE ADDWGT
      IMPLICIT NONE
      INCLUDE 'poldisu.inc'
      INCLUDE 'state.inc'
      DOUBLE PRECISION N,W,OLD
      INTEGER I

      POLLST(10)=POLLST(10)+1
      N=POLLST(10)
      DO 10 I=1,6
         W=POLPAR(10+I)
         OLD=POLPAR(16+I)
         POLPAR(16+I)=(N-1D0)/N*OLD+W/N
         IF (POLLST(10).EQ.1) THEN
            SUMSQ(I)=0D0
            POLPAR(22+I)=0D0
         ELSE
            SUMSQ(I)=SUMSQ(I)+(N-1D0)/N*(W-OLD)**2
            POLPAR(22+I)=SQRT(SUMSQ(I)/(N-1D0)/N)
         ENDIF
   10 CONTINUE
      END
