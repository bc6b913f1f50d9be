C     The steering program of "make regress". It replays events.txt and
C     writes POLLST(10) and POLPAR to polpar.out, after each POLASYM and
C     after POLEND. Standard input has two lines:
C
C       STRICT, A, Z, NRESET
C       POLLST(1), POLLST(2), ... /    the rest keep their defaults
C
C     STRICT (T or F) marks the slots that must stay untouched. After
C     event NRESET, if it is not 0, a new sample starts.
      PROGRAM STEER
      IMPLICIT NONE
      INCLUDE 'poldis.inc'
      INCLUDE 'leptou.inc'
      INTEGER LUNIN,LUNOUT
      PARAMETER (LUNIN=71, LUNOUT=72)
      LOGICAL STRICT
      INTEGER NRESET,IEVENT,I

      READ(5,*) STRICT,PARL(1),PARL(2),NRESET
      READ(5,*) (POLLST(I),I=1,9)
      IF (STRICT) THEN
         DO 10 I=7,40
            IF (I.LE.10 .OR. I.GE.35) POLPAR(I)=I
   10    CONTINUE
      ENDIF
      CALL POLINI
C     LINIT would set this. It counts when a table has no PARL(24).
      PARL(23)=1000.

      OPEN(LUNIN,FILE='events.txt',STATUS='OLD')
      OPEN(LUNOUT,FILE='polpar.out',STATUS='NEW',FORM='UNFORMATTED')
      READ(LUNIN,*)
      IEVENT=0
   20 READ(LUNIN,*,END=30) LST(21),LST(22),LST(24),LST(25),X,Y,W2,Q2,U,
     &                     PARL(28),PARL(29),PARL(30),PARL(24)
         IEVENT=IEVENT+1
         CALL POLASYM
         WRITE(LUNOUT) POLLST(10),POLPAR
         IF (IEVENT.EQ.NRESET) POLLST(10)=0
      GOTO 20
   30 CALL POLEND
      WRITE(LUNOUT) POLLST(10),POLPAR
      CLOSE(LUNOUT)
      END
