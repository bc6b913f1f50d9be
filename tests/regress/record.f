C     Writes events of the stand-in generator to events.txt, with the
C     nine digits that give the same REALs back. Standard input has
C
C       NEVENT, A, Z, lepton and nucleon momenta, heavy flavour or 0
      PROGRAM RECORD
      IMPLICIT NONE
      INCLUDE 'leptou.inc'
      REAL PLZ,PPZ
      INTEGER NEVENT,I

      READ(5,*) NEVENT,PARL(1),PARL(2),PLZ,PPZ,LST(36)
      IF (LST(36).EQ.0) THEN
         CUT(5)=1.
      ELSE
         CUT(1)=0.
         CUT(5)=0.
      ENDIF
      CALL POLINI
      CALL LINIT(0,-13,PLZ,PPZ,1)

      OPEN(71,FILE='events.txt',STATUS='NEW')
      WRITE(71,'(A)')
     &   'lst21 lst22 lst24 lst25 x y w2 q2 nu xp zq phi parl24'
      DO 10 I=1,NEVENT
         CALL LEPTO
         WRITE(71,'(4I3,1P,9E16.8)') LST(21),LST(22),LST(24),LST(25),
     &      X,Y,W2,Q2,U,PARL(28),PARL(29),PARL(30),PARL(24)
   10 CONTINUE
      CLOSE(71)
      END
