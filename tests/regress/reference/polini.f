C     Selects and loads the densities, and starts a sample.
      SUBROUTINE POLINI
      IMPLICIT NONE
      INCLUDE 'poldisu.inc'
      INCLUDE 'lepto.inc'
      INCLUDE 'state.inc'
      INTEGER I

      IPOL=POLLST(1)
      NSUB=3
      IF (IPOL.EQ.-1 .OR. IPOL.EQ.0) THEN
         IUNPOL=1000*POLLST(2)+POLLST(3)
         IF (IUNPOL.EQ.0) IUNPOL=IGRVLO
         IF (IPOL.EQ.0) NSUB=1
      ELSE IF (IPOL.EQ.2) THEN
         CALL GSINI('polpar',5)
         IUNPOL=IGRVLO
      ELSE IF (IPOL.EQ.3) THEN
         CALL GSINI('polnlo',6)
         IUNPOL=IMRSA
      ELSE IF (IPOL.EQ.4) THEN
         CALL GRSINI('LO')
         IUNPOL=IGRVLO
         NSUB=2
      ELSE IF (IPOL.EQ.5) THEN
         CALL GRSINI('NLO')
         IUNPOL=IGRVHO
         NSUB=2
      ELSE
         WRITE(6,*) 'POLINI: the reference has no POLLST(1) =',IPOL
         STOP 1
      ENDIF

      IF (IUNPOL.EQ.IMRSA) THEN
         CALL MRSINI
      ELSE IF (IUNPOL.NE.IGRVLO .AND. IUNPOL.NE.IGRVHO) THEN
         WRITE(6,*) 'POLINI: the reference has no PDFLIB set',IUNPOL
         STOP 1
      ENDIF
      POLLST(2)=IUNPOL/1000
      POLLST(3)=MOD(IUNPOL,1000)
      LST(15)=IUNPOL
      LST(16)=2

      POLLST(10)=0
      NSKIP=0
      DO 10 I=1,6
         POLPAR(I)=0D0
   10 CONTINUE
      DO 20 I=11,34
         POLPAR(I)=0D0
   20 CONTINUE
      END

C     The defaults. They share a file with POLINI so that a linker that
C     takes POLINI from an archive takes them too.
      BLOCK DATA POLDAT
      IMPLICIT NONE
      INCLUDE 'poldisu.inc'
      INCLUDE 'state.inc'
      DATA POLLST/2,0,0,2,6*0/, POLPAR/40*0D0/
      DATA IUNPOL/0/
      END
