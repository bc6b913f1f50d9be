! Runs real LEPTO, and prints asymmetries of subset 1 in bins of x, as lines "@ NAME XLOW XHIGH VALUE
! ERROR BAND". Standard input has the namelist /run/, which starts with SMC's beam, cuts and bins.
! It gives A_1 of all events and of h+ and h- with z > 0.2, and A_LL by subprocess.
program bins
  use poldis, only: poldis_book, poldis_fill, poldis_get
  implicit none
  include 'poldis.inc'
  include 'leptou.inc'
  integer :: n, k, mstu, mstj
  real :: p, v, paru, parj
  common /ludat1/ mstu(200), paru(200), mstj(200), parj(200)
  integer :: mstp, msti
  real :: parp, pari
  common /pypars/ mstp(200), parp(200), msti(200), pari(200)
  common /lujets/ n, k(4000, 5), p(4000, 5), v(4000, 5)
  character(len=*), parameter :: names(7) = [character(len=9) :: 'inclusive', 'hplus', 'hminus', 'all', 'q', 'qg', 'qqbar']
  double precision :: edges(16) = 0
  real :: energy = 190
  double precision :: asym(3, 2), stat(3, 2), dens(2), entries
  integer :: events, event, id, i, quantity, count
  namelist /run/ events, pollst, lst, parl, cut, energy, edges, mstp

  cut([1, 2, 4, 5, 9]) = [0.003, 0.7, 0.9, 1., 15.]
  ! JETSET would end the run at its tenth error, which a million events reach with LST(8) = 1.
  mstu(21) = 1
  edges(:13) = [.003d0, .006d0, .01d0, .02d0, .03d0, .04d0, .06d0, .1d0, .15d0, .2d0, .3d0, .4d0, .7d0]
  read (*, nml=run)
  count = maxloc(edges, 1) - 1
  call polini
  do id = 1, size(names)
    call poldis_book(id, names(id), count, edges)
  end do
  call linit(0, -13, energy, 0., 1)
  do event = 1, events
    call lepto
    call polasym
    call poldis_fill(1, dble(x))
    call poldis_fill(4, dble(x))
    call poldis_fill(4 + lst(24), dble(x))
    do i = 1, n
      if (k(i, 1) < 1 .or. k(i, 1) > 10 .or. all(abs(k(i, 2)) /= [211, 321, 2212])) cycle
      if (p(i, 4) > 0.2*u) call poldis_fill(merge(2, 3, k(i, 2) > 0), dble(x))
    end do
  end do
  call polend

  do id = 1, size(names)
    quantity = merge(2, 1, id <= 3)
    do i = 1, count
      call poldis_get(id, i, asym, stat, dens, entries)
      write (*, '("@ ", a, 2f7.3, 3f12.7)') names(id), edges(i:i + 1), asym(1, quantity), stat(1, quantity), dens(quantity)
    end do
  end do
end program
