! Runs real LEPTO on a fixed target, and prints A_1 of pions and kaons in bins of x, as lines
! "@ NAME XLOW XHIGH VALUE ERROR BAND". It also gives A_1 of the events on a d and on an s quark.
! Standard input has the namelist /run/.
program identified
  use poldis, only: poldis_book, poldis_fill, poldis_get
  implicit none
  include 'poldis.inc'
  include 'leptou.inc'
  integer :: n, k, mstu, mstj
  real :: p, v, paru, parj
  common /ludat1/ mstu(200), paru(200), mstj(200), parj(200)
  common /lujets/ n, k(4000, 5), p(4000, 5), v(4000, 5)
  character(len=*), parameter :: names(6) = [character(len=3) :: 'pi+', 'pi-', 'K+', 'K-', 'd', 's']
  integer, parameter :: codes(6) = [211, -211, 321, -321, 1, 3]
  double precision :: edges(13) = 0
  ! The beam's energy, and the limits of a hadron's z, energy and Feynman x.
  real :: energy, z(2), energies(2), least_xf = -1
  double precision :: asym(3, 2), stat(3, 2), dens(2), entries
  integer :: events, lepton, event, id, i, count
  namelist /run/ events, lepton, energy, parl, cut, edges, z, energies, least_xf

  ! JETSET would end the run at its tenth error.
  mstu(21) = 1
  cut([5, 7]) = [1.3, 10.]
  read (*, nml=run)
  count = maxloc(edges, 1) - 1
  call polini
  do id = 1, size(names)
    call poldis_book(id, names(id), count, edges)
  end do
  call linit(0, lepton, energy, 0., 1)
  do event = 1, events
    call lepto
    call polasym
    do i = 1, n
      id = findloc(codes(:4), k(i, 2), 1)
      if (id > 0 .and. is_accepted(i)) call poldis_fill(id, dble(x))
    end do
    id = findloc(codes, lst(25), 1)
    if (id > 0 .and. lst(24) < 3) call poldis_fill(id, dble(x))
  end do
  call polend

  do id = 1, size(names)
    do i = 1, count
      call poldis_get(id, i, asym, stat, dens, entries)
      write (*, '("@ ", a, 2f7.3, 3f12.7)') names(id), edges(i:i + 1), asym(1, 2), stat(1, 2), dens(2)
    end do
  end do

contains

  ! Whether particle i is a final one within the cuts. Line 2 is the nucleon, and line 3 the photon.
  logical function is_accepted(i)
    integer, intent(in) :: i
    real :: xf

    ! x_F is 2 p_L/W, after a boost along the photon to the frame of the hadrons.
    xf = 2*((u + p(2, 5))*dot_product(p(i, :3), p(3, :3))/norm2(p(3, :3)) - norm2(p(3, :3))*p(i, 4))/w2
    is_accepted = k(i, 1) >= 1 .and. k(i, 1) <= 10 .and. xf > least_xf &
      .and. p(i, 4) > max(z(1)*u, energies(1)) .and. p(i, 4) < min(z(2)*u, energies(2))
  end function
end program
