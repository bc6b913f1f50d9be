! Books bins in x and y, and prints each bin's own count and mean weight beside the library's.
program grids
  use poldis, only: poldis_book_grid, poldis_fill_grid, poldis_get
  implicit none
  include 'poldis.inc'
  include 'leptou.inc'
  double precision :: sums(2, 6) = 0, asym(3, 2), stat(3, 2), dens(2), entries
  integer :: event, bin

  call polini
  call poldis_book_grid(7, 'all events', 'x y', [2, 3], [0d0, .125d0, 1d0, 0d0, .25d0, .5d0, 1d0])
  call linit(0, -13, 190., 0., 1)
  do event = 1, 2000
    call lepto
    call polasym
    call poldis_fill_grid(7, dble([x, y]))
    bin = 3*count([x >= .125]) + count(y >= [.25, .5]) + 1
    sums(:, bin) = sums(:, bin) + [1d0, polpar(11)]
  end do
  call polend
  do bin = 1, 6
    call poldis_get(7, bin, asym, stat, dens, entries)
    write (*, '("@", 4es25.16)') sums(1, bin), sums(2, bin)/sums(1, bin), entries, asym(1, 1)
  end do
end program
