C     The x nodes of the MRSA' file. The file leaves out x = 1.
      DOUBLE PRECISION XNODE(47)
      DATA XNODE/1D-5,2D-5,4D-5,6D-5,8D-5,1D-4,2D-4,4D-4,6D-4,8D-4,
     &           1D-3,2D-3,4D-3,6D-3,8D-3,1D-2,2D-2,4D-2,6D-2,8D-2,
     &           .1D0,.125D0,.15D0,.175D0,.2D0,.225D0,.25D0,.275D0,
     &           .3D0,.325D0,.35D0,.375D0,.4D0,.425D0,.45D0,.475D0,
     &           .5D0,.525D0,.55D0,.575D0,.6D0,.65D0,.7D0,.75D0,
     &           .8D0,.9D0,1D0/
