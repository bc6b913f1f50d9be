C     A1 of positive and of negative hadrons with z > 0.2, in bins of
C     x, for SMC's 190 GeV muons on protons. It reads the hadrons in
C     /LUJETS/, so it needs real LEPTO and JETSET. In the style of 1997;
C     semi_inclusive_modern.f90 leaves the sums to poldis.
      PROGRAM SEMINC
      COMMON /LEPTOU/ CUT(14),LST(40),PARL(30),X,Y,W2,Q2,U
      COMMON /LUJETS/ N,K(4000,5),P(4000,5),V(4000,5)
      INTEGER POLLST
      DOUBLE PRECISION POLPAR
      COMMON /POLDISU/ POLLST(10),POLPAR(40)
      PARAMETER (NEVENT=200000, NBIN=12)
C     With NH hadrons in an event of weight W, the sums of NH, NH*W,
C     NH**2, NH**2*W and (NH*W)**2, for each charge and bin.
      DOUBLE PRECISION S(5,2,NBIN),W,A1(2),ERR(2)
      DIMENSION EDGE(0:NBIN),NH(2)
      DATA EDGE/.003,.006,.01,.02,.03,.04,.06,.1,.15,.2,.3,.4,.7/
      DATA S/120*0D0/

      CUT(1)=0.003
      CUT(2)=0.7
      CUT(4)=0.9
      CUT(5)=1.
      CUT(9)=15.
      POLLST(1)=2
      POLLST(4)=2
      CALL POLINI
      CALL LINIT(0,-13,190.,0.,1)

      DO 40 IEV=1,NEVENT
         CALL LEPTO
         NUSED=POLLST(10)
         CALL POLASYM
         IF (POLLST(10).EQ.NUSED) GOTO 40
         IF (N.EQ.0) THEN
            WRITE(6,*) 'No hadrons in /LUJETS/: this example needs ',
     &                 'real LEPTO and JETSET.'
            STOP 1
         ENDIF
C        After JETSET's decays, the charged hadrons are pi, K and p.
C        The target is at rest, so z = E/nu.
         NH(1)=0
         NH(2)=0
         DO 10 I=1,N
            IF (K(I,1).LT.1 .OR. K(I,1).GT.10) GOTO 10
            KF=IABS(K(I,2))
            IF (KF.NE.211 .AND. KF.NE.321 .AND. KF.NE.2212) GOTO 10
            IC=1
            IF (K(I,2).LT.0) IC=2
            IF (P(I,4).GT.0.2*U) NH(IC)=NH(IC)+1
   10    CONTINUE
         IB=1
   20    IF (IB.LT.NBIN .AND. X.GE.EDGE(IB)) THEN
            IB=IB+1
            GOTO 20
         ENDIF
         W=POLPAR(14)
         DO 30 IC=1,2
            S(1,IC,IB)=S(1,IC,IB)+NH(IC)
            S(2,IC,IB)=S(2,IC,IB)+NH(IC)*W
            S(3,IC,IB)=S(3,IC,IB)+NH(IC)**2
            S(4,IC,IB)=S(4,IC,IB)+NH(IC)**2*W
            S(5,IC,IB)=S(5,IC,IB)+(NH(IC)*W)**2
   30    CONTINUE
   40 CONTINUE
      CALL POLEND

      WRITE(6,1000)
      DO 60 IB=1,NBIN
         IF (S(1,1,IB).LT.2 .OR. S(1,2,IB).LT.2) GOTO 60
C        Hadrons of one event share its weight, and the error says so.
         DO 50 IC=1,2
            A1(IC)=S(2,IC,IB)/S(1,IC,IB)
            ERR(IC)=SQRT(ABS(S(5,IC,IB)-2*A1(IC)*S(4,IC,IB)
     &                       +A1(IC)**2*S(3,IC,IB)))/S(1,IC,IB)
   50    CONTINUE
         WRITE(6,1100) EDGE(IB-1),EDGE(IB),
     &                 (NINT(S(1,IC,IB)),A1(IC),ERR(IC),IC=1,2)
   60 CONTINUE
 1000 FORMAT(/'  x from     to       h+        A1, subset 1',
     &                       '       h-        A1, subset 1')
 1100 FORMAT(F8.3,F7.3,2(I9,F10.4,' +-',F7.4))
      END
