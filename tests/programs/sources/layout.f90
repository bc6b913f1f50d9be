! Gives each member of the two blocks a value of its own, for layout.c to find.
subroutine mark_blocks() bind(c)
  implicit none
  include 'poldis.inc'
  include 'leptou.inc'
  integer :: i
  pollst = [(100 + i, i=1, 10)]
  polpar = [(200 + i, i=1, 40)]
  cut = [(300 + i, i=1, 14)]
  lst = [(400 + i, i=1, 40)]
  parl = [(500 + i, i=1, 30)]
  x = 601
  y = 602
  w2 = 603
  q2 = 604
  u = 605
end subroutine
