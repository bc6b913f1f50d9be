! A working program with the three calls added. Standard input has /set/ for before POLINI and for
! after it. It prints LST(15,16), and the F that the weight of the mock's event has divided by.
program hosted
  implicit none
  include 'poldis.inc'
  include 'leptou.inc'
  double precision :: xdf(-6:6, 3)
  integer :: events = 10, event
  namelist /set/ pollst, cut, lst, parl, events

  read (*, nml=set)
  call polini
  read (*, nml=set)
  if (events < 0) stop
  call linit(0, -13, 190., 0., 1)
  if (events == 0) stop
  do event = 1, events
    call lepto
    call polasym
  end do
  call polend
  call polstr(0.125d0, 4d0, xdf)
  write (*, '("@", 2i8, es24.15)') lst(15:16), xdf(2, 1)/polpar(4)
end program
