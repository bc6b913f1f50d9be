! semi_inclusive.f with booked asymmetries: poldis keeps the sums, prints them in POLEND, and with
! POLDIS_RESULTS set stores them for `poldis merge`. It needs real LEPTO and JETSET.
program semi_inclusive_modern
  use poldis, only: poldis_book, poldis_fill, poldis_get
  implicit none
  include 'leptou.inc'
  integer :: n, k
  real :: p, v
  common /lujets/ n, k(4000, 5), p(4000, 5), v(4000, 5)

  integer, parameter :: events = 200000, positive = 1, negative = 2
  integer, parameter :: charged_hadrons(3) = [211, 321, 2212]
  double precision, parameter :: edges(13) = &
    [.003d0, .006d0, .01d0, .02d0, .03d0, .04d0, .06d0, .1d0, .15d0, .2d0, .3d0, .4d0, .7d0]
  double precision :: asym(3, 2), stat(3, 2), dens(2), hadrons
  integer :: event, i

  cut([1, 2, 4, 5, 9]) = [0.003, 0.7, 0.9, 1., 15.]
  call polini
  call poldis_book(positive, 'h+ with z > 0.2, against x', size(edges) - 1, edges)
  call poldis_book(negative, 'h- with z > 0.2, against x', size(edges) - 1, edges)
  call linit(0, -13, 190., 0., 1)

  do event = 1, events
    call lepto
    call polasym
    if (n == 0) error stop 'No hadrons in /LUJETS/: this example needs real LEPTO and JETSET.'
    do i = 1, n
      if (k(i, 1) < 1 .or. k(i, 1) > 10 .or. all(abs(k(i, 2)) /= charged_hadrons)) cycle
      if (p(i, 4) > 0.2*u) call poldis_fill(merge(positive, negative, k(i, 2) > 0), dble(x))
    end do
  end do
  call polend

  call poldis_get(positive, 8, asym, stat, dens, hadrons)
  write (*, '(a, f7.4, a, f7.4, a, i0, a)') ' A1 of h+ at 0.1 < x < 0.15:', asym(1, 2), ' +-', &
    stat(1, 2), ', from ', nint(hadrons), ' hadrons'
end program
