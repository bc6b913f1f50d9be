! Prints the defaults that it finds, and the weights of a short run between lines of its own.
program steer
  implicit none
  include 'poldis.inc'
  include 'leptou.inc'
  integer :: i

  write (6, '("@", 3i6, f8.3)') pollst(1), pollst(4), lst(8), cut(5)
  write (6, *) 'before POLINI'
  call polini
  write (6, *) 'after POLINI'
  call linit(0, -13, 190., 0., 1)
  do i = 1, 50
    call lepto
    call polasym
  end do
  write (6, *) 'before POLEND'
  call polend
  write (6, *) 'after POLEND'
  write (6, '("@", i6, 3es24.15)') pollst(10), polpar(2), polpar(4), polpar(17)
end program
