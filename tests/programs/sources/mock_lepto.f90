! A generator that is built like LEPTO: its defaults are in a BLOCK DATA to which nothing refers,
! in a member of its own (mock_leptod.f90). All its events are the same.
subroutine linit
  implicit none
  include 'leptou.inc'
  real :: internal
  common /linter/ internal(11)
  lst(23) = nint(internal(1))
end subroutine

subroutine lepto
  implicit none
  include 'leptou.inc'
  lst([21, 22, 24, 25]) = [0, 1, 1, 2]
  x = 0.125
  y = 0.5
  q2 = cut(5)
end subroutine

subroutine lystfu
  implicit none
  error stop 'the mock has no densities'
end subroutine
