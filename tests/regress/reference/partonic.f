C     The partonic asymmetries, term by term as in Appendix A. S0, S1
C     and S2 are the unpolarized terms in 1, cos(phi) and cos(2 phi),
C     and D0 and D1 the polarized ones. The common factor alpha_s/pi
C     is left out.

C     gamma* q -> q
      DOUBLE PRECISION FUNCTION ALLQ(Y)
      IMPLICIT NONE
      DOUBLE PRECISION Y
      ALLQ=(1D0-(1D0-Y)**2)/(1D0+(1D0-Y)**2)
      END

C     gamma* q -> q g
      DOUBLE PRECISION FUNCTION ALLQG(Y,XP,ZQ,PHI)
      IMPLICIT NONE
      DOUBLE PRECISION Y,XP,ZQ,PHI
      DOUBLE PRECISION POLE,ROOT,S0,S1,S2,D0,D1
      POLE=(XP**2+ZQ**2)/((1D0-XP)*(1D0-ZQ))
      ROOT=SQRT(1D0-Y)*SQRT(XP*ZQ/((1D0-XP)*(1D0-ZQ)))
      S0=2D0/3D0*((1D0+(1D0-Y)**2)/2D0*(POLE+2D0*(XP*ZQ+1D0))
     &            +(1D0-Y)*4D0*XP*ZQ)
      S1=4D0/3D0*(Y-2D0)*ROOT*(1D0-XP-ZQ+2D0*XP*ZQ)
      S2=4D0/3D0*(1D0-Y)*XP*ZQ
      D0=2D0/3D0*(1D0-(1D0-Y)**2)/2D0*(POLE+2D0*(XP+ZQ))
      D1=4D0/3D0*Y*ROOT*(1D0-XP-ZQ)
      ALLQG=(D0+COS(PHI)*D1)/(S0+COS(PHI)*S1+COS(2D0*PHI)*S2)
      END

C     gamma* g -> q qbar, massless
      DOUBLE PRECISION FUNCTION ALLQQ(Y,XP,ZQ,PHI)
      IMPLICIT NONE
      DOUBLE PRECISION Y,XP,ZQ,PHI
      DOUBLE PRECISION ZZ,ZSQ,ROOT,S0,S1,S2,D0,D1
      ZZ=ZQ*(1D0-ZQ)
      ZSQ=ZQ**2+(1D0-ZQ)**2
      ROOT=SQRT(1D0-Y)*SQRT(XP*(1D0-XP)/ZZ)
      S0=((1D0+(1D0-Y)**2)/2D0*(XP**2+(1D0-XP)**2)*ZSQ/ZZ
     &    +(1D0-Y)*8D0*XP*(1D0-XP))/4D0
      S1=(Y-2D0)*ROOT*(1D0-2D0*XP)*(1D0-2D0*ZQ)/2D0
      S2=(1D0-Y)*XP*(1D0-XP)
      D0=(1D0-(1D0-Y)**2)/2D0*(2D0*XP-1D0)*ZSQ/ZZ/4D0
      D1=Y*ROOT*(1D0-2D0*ZQ)/2D0
      ALLQQ=(D0+COS(PHI)*D1)/(S0+COS(PHI)*S1+COS(2D0*PHI)*S2)
      END

C     gamma* g -> Q Qbar, with mass MQ
      DOUBLE PRECISION FUNCTION ALLQQHF(Y,Q2,XP,ZQ,PHI,MQ)
      IMPLICIT NONE
      DOUBLE PRECISION Y,Q2,XP,ZQ,PHI,MQ
      DOUBLE PRECISION BETA,ZZ,ZSQ,SRAD,DRAD,S0,S1,S2,D0,D1
      BETA=4D0*XP*MQ**2/Q2
      ZZ=ZQ*(1D0-ZQ)
      ZSQ=ZQ**2+(1D0-ZQ)**2
C     What stands under the roots of S1 and D1. The paper misprints
C     the second, with (1-ZQ)**2 in the numerator. At the threshold,
C     rounding can make them negative.
      SRAD=XP*(1D0-XP)/ZZ-BETA*XP/(4D0*ZZ**2)
      DRAD=SRAD
      S0=((1D0+(1D0-Y)**2)/2D0
     &     *(((XP**2+(1D0-XP)**2)*ZSQ+BETA*(1D0-2D0*XP))/ZZ
     &       +BETA*(2D0*XP-BETA)/(4D0*ZZ**2))
     &    +(1D0-Y)*(8D0*XP*(1D0-XP)-2D0*BETA*XP/ZZ))/4D0
      S1=(Y-2D0)*SQRT(1D0-Y)*SQRT(MAX(SRAD,0D0))*(1D0-2D0*ZQ)
     &   *(1D0-2D0*XP-BETA/(2D0*ZZ))/2D0
      S2=(1D0-Y)*(XP*(1D0-XP)+BETA*(1D0-2D0*XP)/(4D0*ZZ)
     &            -BETA**2/(16D0*ZZ**2))
      D0=(1D0-(1D0-Y)**2)/2D0*((2D0*XP-1D0)/ZZ+BETA/(2D0*ZZ**2))*ZSQ/4D0
      D1=Y*SQRT(1D0-Y)*SQRT(MAX(DRAD,0D0))*(1D0-2D0*ZQ)/2D0
      ALLQQHF=(D0+COS(PHI)*D1)/(S0+COS(PHI)*S1+COS(2D0*PHI)*S2)
      END
