! DJANGOH's blocks and its user routine, for mock_host.F90 with LIBRARY. Standard input has /set/ for
! the cards, and then for each event. It prints POLPAR(1), (10) and (11) of each, and then the sum of
! the two cross sections.
program mock_djangoh
  implicit none
  include 'poldis.inc'
  include 'leptou.inc'
  double precision :: polari, hpolar, invariants, masses, vafi
  integer :: llept, ichnn, sophia, nspacc, ihsonl, iweigs, ipdfop, iflopt, lpar, ksave, status
  integer :: kchg
  real :: psave, pmas
  common /hsparm/ polari, hpolar, llept
  common /hschnn/ ichnn
  common /hsikp/ invariants(10)
  common /hsgsw1/ masses(10)
  common /sppass/ sophia(3), nspacc
  common /hsonly/ ihsonl
  common /hswgtc/ iweigs
  common /hspdfo/ ipdfop, iflopt
  common /hsparl/ lpar(20)
  common /hssmcp/ vafi(12)
  common /lintrl/ psave(60), ksave(4)
  common /ludat2/ kchg(1500), pmas(24)
  namelist /set/ pollst, lst, parl, x, y, q2, polari, hpolar, llept, ichnn, invariants, masses, &
    nspacc, ihsonl, iweigs, ipdfop, iflopt, lpar, vafi

  llept = -1
  ichnn = 1
  lst(15:16) = [5005, 2]
  parl([5, 17]) = [0.2215065, 1.166389e-5]
  pmas(23:24) = [91.1876, 80.379]
  read (*, nml=set)
  call polini
  call linit
  call lepto
  ksave(1) = -11*llept
  lst(23) = 4
  do
    read (*, nml=set, iostat=status)
    if (status /= 0) exit
    call polasym
    write (*, '("@", 3es24.15)') polpar([1, 10, 11])
  end do
  call polend
  write (*, '("@", es24.15)') polpar(29) + polpar(32)
end program
