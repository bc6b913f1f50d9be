C     Whether the event in /LEPTOU/ can be weighed. Each test states
C     what must hold, so that a NaN fails it.
      LOGICAL FUNCTION GOODEV()
      IMPLICIT NONE
      INCLUDE 'lepto.inc'
      REAL BIG
      DOUBLE PRECISION SLACK
C     SLACK allows for the single precision of PARL at the threshold.
      PARAMETER (BIG=3.4E38, SLACK=1D-6)
      DOUBLE PRECISION HFMASS,XP,ZQ,SHAT
      LOGICAL MIXED
      INTEGER IPROC

      GOODEV=.FALSE.
      IF (LST(21).NE.0) RETURN
      IF (.NOT.(X.GT.0. .AND. X.LT.1.)) RETURN
      IF (.NOT.(Y.GT.0. .AND. Y.LE.1.)) RETURN
      IF (.NOT.(Q2.GT.0. .AND. Q2.LT.BIG)) RETURN
      IF (.NOT.(ABS(W2).LT.BIG .AND. ABS(U).LT.BIG)) RETURN

      IPROC=LST(24)
      IF (IPROC.LT.1 .OR. IPROC.EQ.4 .OR. IPROC.GT.5) RETURN
      IF (IPROC.LE.2) THEN
         IF (LST(25).EQ.0 .OR. LST(25).LT.-6 .OR. LST(25).GT.6) RETURN
      ENDIF
      IF (IPROC.NE.5 .AND. .NOT.MIXED()) THEN
         IF (LST(22).NE.1 .AND. LST(22).NE.2) RETURN
      ENDIF

      IF (IPROC.NE.1) THEN
         XP=PARL(28)
         ZQ=PARL(29)
         IF (.NOT.(XP.GT.X .AND. XP.LT.1D0)) RETURN
         IF (.NOT.(ZQ.GT.0D0 .AND. ZQ.LT.1D0)) RETURN
         IF (.NOT.(ABS(PARL(30)).LT.BIG)) RETURN
         IF (IPROC.EQ.5) THEN
            SHAT=Q2*(1D0-XP)/XP
            IF (ZQ*(1D0-ZQ).LT.(1D0-SLACK)*HFMASS()**2/SHAT) RETURN
         ENDIF
      ENDIF
      GOODEV=.TRUE.
      END

C     Whether densities are averaged over protons and neutrons.
      LOGICAL FUNCTION MIXED()
      IMPLICIT NONE
      INCLUDE 'poldisu.inc'
      INCLUDE 'lepto.inc'
      MIXED=PARL(2).GT.0. .AND. PARL(2).LT.PARL(1) .AND. POLLST(5).EQ.0
      END

C     The quark mass of a heavy-flavour event, in GeV.
      DOUBLE PRECISION FUNCTION HFMASS()
      IMPLICIT NONE
      INCLUDE 'poldisu.inc'
      INCLUDE 'lepto.inc'
      IF (ABS(LST(25)).EQ.5) THEN
         HFMASS=5D0
         IF (POLLST(8).NE.0) HFMASS=POLLST(8)/1D3
      ELSE
         HFMASS=1.35D0
         IF (POLLST(7).NE.0) HFMASS=POLLST(7)/1D3
      ENDIF
      END
