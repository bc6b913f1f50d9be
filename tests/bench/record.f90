! Writes a table of SMC-like events from the stand-in generator, for want of recorded LEPTO events.
program record
  implicit none
  include 'leptou.inc'
  integer :: i

  cut([1, 2, 4, 5, 9]) = [0.003, 0.7, 0.9, 1., 15.]
  call polini
  call linit(0, -13, 190., 0., 1)
  open (10, file='events.txt', status='replace')
  write (10, '(a)') 'lst21 lst22 lst24 lst25 x y w2 q2 nu xp zq phi'
  do i = 1, 75000
    call lepto
    write (10, '(4i3, 8es16.8)') lst(21:22), lst(24:25), x, y, w2, q2, u, parl(28:30)
  end do
end program
