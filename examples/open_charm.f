C     Open charm from 160 GeV muons on deuterons, down to Q2 -> 0, as
C     at COMPASS: A_LL in bins of the gluon's momentum fraction.
C     LST(36) = 4 is the stand-in generator's charm mode. With AROMA,
C     its own calls take the place of LINIT and LEPTO.
      PROGRAM CHARM
      COMMON /LEPTOU/ CUT(14),LST(40),PARL(30),X,Y,W2,Q2,U
      INTEGER POLLST
      DOUBLE PRECISION POLPAR
      COMMON /POLDISU/ POLLST(10),POLPAR(40)
      PARAMETER (NEVENT=100000, NBIN=5)
      DOUBLE PRECISION SUM(3,NBIN),SUM2(3,NBIN),ALL(3),ERR(3)
      DIMENSION EDGE(0:NBIN),NUM(NBIN)
      DATA EDGE/0.,.06,.1,.15,.25,1./
      DATA SUM,SUM2,NUM/15*0D0,15*0D0,NBIN*0/

C     No lower limit on x or Q2, and 0.35 < y < 0.85.
      CUT(1)=0.
      CUT(3)=0.35
      CUT(4)=0.85
      CUT(5)=0.
      PARL(1)=2.
      PARL(2)=1.
      LST(36)=4
C     GS-96 LO, and the R that vanishes with Q2.
      POLLST(1)=2
      POLLST(4)=3
      CALL POLINI
      CALL LINIT(0,-13,160.,0.,1)

      DO 30 IEV=1,NEVENT
         CALL LEPTO
         NUSED=POLLST(10)
         CALL POLASYM
         IF (POLLST(10).EQ.NUSED) GOTO 30
         IB=1
   10    IF (IB.LT.NBIN .AND. X/PARL(28).GE.EDGE(IB)) THEN
            IB=IB+1
            GOTO 10
         ENDIF
         NUM(IB)=NUM(IB)+1
         DO 20 IS=1,3
            SUM(IS,IB)=SUM(IS,IB)+POLPAR(10+IS)
            SUM2(IS,IB)=SUM2(IS,IB)+POLPAR(10+IS)**2
   20    CONTINUE
   30 CONTINUE
      CALL POLEND

      WRITE(6,1000) (IS,IS=1,3)
      DO 50 IB=1,NBIN
         IF (NUM(IB).LT.2) GOTO 50
         DO 40 IS=1,3
            ALL(IS)=SUM(IS,IB)/NUM(IB)
            ERR(IS)=SQRT((SUM2(IS,IB)/NUM(IB)-ALL(IS)**2)/(NUM(IB)-1))
   40    CONTINUE
         WRITE(6,1100) EDGE(IB-1),EDGE(IB),NUM(IB),
     &                 (ALL(IS),ERR(IS),IS=1,3)
   50 CONTINUE
 1000 FORMAT(/' xi from     to   events',3('      A_LL, subset',I2))
 1100 FORMAT(F8.3,F7.3,I9,3(F10.4,' +-',F7.4))
      END
