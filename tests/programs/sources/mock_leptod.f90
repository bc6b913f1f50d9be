block data leptod
  implicit none
  include 'leptou.inc'
  real :: internal
  common /linter/ internal(11)
  data internal/11*1./, cut(5)/4./, lst(8)/12/, parl(1:2)/2*1./, parl(16)/7.3e-3/
end block data
