C     The inclusive asymmetry A1 of the proton in bins of x, for SMC's
C     190 GeV muons. A steering program as one wrote it in 1997, with
C     implicit types and the common blocks spelled out.
      PROGRAM INCLUS
      COMMON /LEPTOU/ CUT(14),LST(40),PARL(30),X,Y,W2,Q2,U
      INTEGER POLLST
      DOUBLE PRECISION POLPAR
      COMMON /POLDISU/ POLLST(10),POLPAR(40)
      PARAMETER (NEVENT=200000, NBIN=12)
      DOUBLE PRECISION SUM(3,NBIN),SUM2(3,NBIN),A1(3),ERR(3)
      DIMENSION EDGE(0:NBIN),NUM(NBIN)
      DATA EDGE/.003,.006,.01,.02,.03,.04,.06,.1,.15,.2,.3,.4,.7/
      DATA SUM,SUM2,NUM/36*0D0,36*0D0,NBIN*0/

C     Cuts on x, y, Q2 and nu. An inclusive study needs no hadrons.
      CUT(1)=0.003
      CUT(2)=0.7
      CUT(4)=0.9
      CUT(5)=1.
      CUT(9)=15.
      LST(7)=0
C     GS-96 LO, and R from NMC.
      POLLST(1)=2
      POLLST(4)=2
      CALL POLINI
      CALL LINIT(0,-13,190.,0.,1)

      DO 30 IEV=1,NEVENT
         CALL LEPTO
         NUSED=POLLST(10)
         CALL POLASYM
         IF (POLLST(10).EQ.NUSED) GOTO 30
         IB=1
   10    IF (IB.LT.NBIN .AND. X.GE.EDGE(IB)) THEN
            IB=IB+1
            GOTO 10
         ENDIF
         NUM(IB)=NUM(IB)+1
         DO 20 IS=1,3
            SUM(IS,IB)=SUM(IS,IB)+POLPAR(13+IS)
            SUM2(IS,IB)=SUM2(IS,IB)+POLPAR(13+IS)**2
   20    CONTINUE
   30 CONTINUE
      CALL POLEND

      WRITE(6,1000) (IS,IS=1,3)
      DO 50 IB=1,NBIN
         IF (NUM(IB).LT.2) GOTO 50
         DO 40 IS=1,3
            A1(IS)=SUM(IS,IB)/NUM(IB)
            ERR(IS)=SQRT((SUM2(IS,IB)/NUM(IB)-A1(IS)**2)/(NUM(IB)-1))
   40    CONTINUE
         WRITE(6,1100) EDGE(IB-1),EDGE(IB),NUM(IB),
     &                 (A1(IS),ERR(IS),IS=1,3)
   50 CONTINUE
 1000 FORMAT(/'  x from     to   events',3('        A1, subset',I2))
 1100 FORMAT(F8.3,F7.3,I9,3(F10.4,' +-',F7.4))
      END
