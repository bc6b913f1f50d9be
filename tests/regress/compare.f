C     Compares the steering program's two outputs, expected.out and
C     libpoldis.out. Each must have a record for every row of events.txt
C     and one for POLEND. Standard input has two lines:
C
C       the name of the case
C       STRICT, TOL(1), TOL(2)
C
C     TOL(1) is for POLPAR(1..3) and TOL(2) for the other slots. Without
C     STRICT, POLPAR(23..28) are passed over. The status is 0 if all
C     agrees, 1 if a slot differs, and 2 if there is too little to
C     compare.
      PROGRAM COMPAR
      IMPLICIT NONE
      INTEGER LUNEV,LUNEXP,LUNLIB
      PARAMETER (LUNEV=71, LUNEXP=72, LUNLIB=73)
      DOUBLE PRECISION EXPECT(0:40),ACTUAL(0:40),TOL(2),WORST(2)
      DOUBLE PRECISION DIFF,LIMIT
      CHARACTER NAME*24,ROW*200
      LOGICAL STRICT,LAST,FAILED,BAD(0:40)
      INTEGER IEVENT,IOS,I,K
      DATA WORST/2*0D0/, FAILED/.FALSE./, BAD/41*.FALSE./

      READ(5,'(A)') NAME
      READ(5,*) STRICT,TOL
      OPEN(LUNEV,FILE='events.txt',STATUS='OLD')
      OPEN(LUNEXP,FILE='expected.out',STATUS='OLD',FORM='UNFORMATTED')
      OPEN(LUNLIB,FILE='libpoldis.out',STATUS='OLD',FORM='UNFORMATTED')
      READ(LUNEV,*)

      IEVENT=0
   10 READ(LUNEV,'(A)',IOSTAT=IOS) ROW
         LAST=IOS.NE.0
         IF (.NOT.LAST) IEVENT=IEVENT+1
         CALL FETCH(LUNEXP,NAME,IEVENT,LAST,EXPECT)
         CALL FETCH(LUNLIB,NAME,IEVENT,LAST,ACTUAL)
         DO 20 I=0,40
            IF (I.GE.23 .AND. I.LE.28 .AND. .NOT.STRICT) GOTO 20
            K=2
            IF (I.LE.3) K=1
            LIMIT=TOL(K)
            IF (I.EQ.0) LIMIT=0D0
            DIFF=ABS(ACTUAL(I)-EXPECT(I))/MAX(1D0,ABS(EXPECT(I)))
C           A NaN or an infinity, on either side, fails this test.
            IF (DIFF.LE.LIMIT) THEN
               WORST(K)=MAX(WORST(K),DIFF)
            ELSE
               IF (.NOT.FAILED) CALL REPORT(NAME,IEVENT,LAST,ROW,I,
     &                                      EXPECT(I),ACTUAL(I))
               FAILED=.TRUE.
               BAD(I)=.TRUE.
            ENDIF
   20    CONTINUE
      IF (.NOT.LAST) GOTO 10

      IF (FAILED) THEN
         CALL SLOTS(BAD)
         STOP 1
      ELSE IF (EXPECT(0).EQ.0D0) THEN
         WRITE(6,'(2A)') NAME,' FAILS: no event was used'
         STOP 2
      ENDIF
      WRITE(6,'(A,2I8,1P,2E12.1)') NAME,IEVENT,NINT(EXPECT(0)),WORST
      END

C     Reads one record: POLLST(10) into V(0), and POLPAR into the rest.
      SUBROUTINE FETCH(LUN,NAME,IEVENT,LAST,V)
      IMPLICIT NONE
      INTEGER LUN,IEVENT
      CHARACTER*(*) NAME
      LOGICAL LAST
      DOUBLE PRECISION V(0:40)
      CHARACTER*13 FILE
      INTEGER NUSED,IOS,I

      READ(LUN,IOSTAT=IOS) NUSED,(V(I),I=1,40)
      IF (IOS.NE.0) THEN
         INQUIRE(LUN,NAME=FILE)
         IF (LAST) THEN
            WRITE(6,'(4A)') NAME,' FAILS: ',FILE,' ends before POLEND'
         ELSE
            WRITE(6,'(4A,I7)') NAME,' FAILS: ',FILE,
     &                         ' ends before event',IEVENT
         ENDIF
         STOP 2
      ENDIF
      V(0)=NUSED
      END

C     Names the event and slot of the first difference.
      SUBROUTINE REPORT(NAME,IEVENT,LAST,ROW,ISLOT,EXPECT,ACTUAL)
      IMPLICIT NONE
      CHARACTER*(*) NAME,ROW
      INTEGER IEVENT,ISLOT
      LOGICAL LAST
      DOUBLE PRECISION EXPECT,ACTUAL
      CHARACTER SLOT*10

      SLOT='POLLST(10)'
      IF (ISLOT.GT.0) WRITE(SLOT,'(A,I0,A)') 'POLPAR(',ISLOT,')'
      IF (LAST) THEN
         WRITE(6,'(3A)') NAME,' DIFFERS after POLEND, ',TRIM(SLOT)
      ELSE
         WRITE(6,'(2A,I0,2A)') NAME,' DIFFERS at event ',IEVENT,', ',
     &                         TRIM(SLOT)
         WRITE(6,'(2A)') '    event:     ',TRIM(ADJUSTL(ROW))
      ENDIF
      WRITE(6,'(A,1P,E20.12)') '    expected: ',EXPECT,
     &                         '    libpoldis:',ACTUAL
      END

C     Lists the slots of POLPAR that differ in any event.
      SUBROUTINE SLOTS(BAD)
      IMPLICIT NONE
      LOGICAL BAD(0:40)
      INTEGER LIST(40),N,I

      N=0
      DO 10 I=1,40
         IF (.NOT.BAD(I)) GOTO 10
         N=N+1
         LIST(N)=I
   10 CONTINUE
      IF (N.GT.0) WRITE(6,'(A,40I3)') '    all POLPAR that differ:',
     &                                (LIST(I),I=1,N)
      END
