C     The nodes of the GRSV-96 files. The files leave out x = 1.
      DOUBLE PRECISION XNODE(42),QNODE(21)
      DATA XNODE/1D-4,1.5D-4,2.2D-4,3.2D-4,4.8D-4,7D-4,
     &           1D-3,1.5D-3,2.2D-3,3.2D-3,4.8D-3,7D-3,
     &           .01D0,.015D0,.022D0,.032D0,.05D0,.075D0,
     &           .1D0,.125D0,.15D0,.175D0,.2D0,.225D0,.25D0,.275D0,
     &           .3D0,.325D0,.35D0,.375D0,.4D0,.45D0,.5D0,.55D0,
     &           .6D0,.65D0,.7D0,.75D0,.8D0,.85D0,.9D0,1D0/
      DATA QNODE/.4D0,.75D0,1D0,1.5D0,2.5D0,4D0,6.4D0,10D0,15D0,25D0,
     &           40D0,64D0,100D0,180D0,320D0,580D0,1000D0,1800D0,
     &           3200D0,5800D0,10000D0/
