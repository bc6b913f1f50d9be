! A LEPTO as people have it, with mock_leptod.f90 for its defaults. The preprocessor says who answers
! PDFSET: DUMMY, LHAGLUE, STRANGER (which looks like PDFLIB and stops), or LIBRARY for what follows on
! the link line. With OWN or PEPSI the generator has a density routine of its own.
! Its own set n has x*f = 1/n for u quarks. All its events are the same.
subroutine linit
  implicit none
  include 'leptou.inc'
  real :: pari, seconds
  common /linter/ pari(11)
  character(len=20) :: names(20)
  double precision :: values(20)
  integer :: taken
  common /mock/ taken(2)

  call timex(seconds)
  if (lst(10) == 2) call divon
  if (lst(10) == 3) call partn
  if (lst(10) == 3) call intgrl
  if (lst(10) == 4) call riwiad
  if (cut(5) > 356) stop
  if (lst(15) == 0) lst(15:16) = [9, 1]
  taken = lst(15:16)
  lst([2, 23]) = 1
  parl(21) = 356.
  parl(23) = 1000
  pari(11) = (parl(1) - parl(2))/parl(1)
  if (lst(16) /= 2) return
#if defined(OWN) || defined(PEPSI)
  stop
#else
  names = ' '
  names(:3) = ['NPTYPE', 'NGROUP', 'NSET  ']
  values(:3) = [1, lst(15)/1000, mod(lst(15), 1000)]
  call pdfset(names, values)
#endif
end subroutine

subroutine lepto
  implicit none
  include 'leptou.inc'
  lst([21, 22, 24, 25]) = [0, 1, 1, 2]
  x = 0.125
  y = 0.5
  q2 = 4
end subroutine

subroutine lystfu(kf, x, q2, xf)
  implicit none
  integer :: kf, taken
  real :: x, q2, xf(-6:6)
  double precision :: uv, dv, us, ds, s, c, b, t, g
  common /mock/ taken(2)

  xf = 1./taken(1)
#if !defined(OWN) && !defined(PEPSI)
  if (taken(2) /= 2) return
  call structm(dble(x), sqrt(dble(q2)), uv, dv, us, ds, s, c, b, t, g)
  xf = real([t, b, c, s, us, ds, g, dv + ds, uv + us, s, c, b, t])
#endif
end subroutine

#ifdef PEPSI
subroutine pollinit
  implicit none
end subroutine

! As in eic/PEPSI, no BLOCK DATA fills PYTHIA's switches.
subroutine pystfu
  implicit none
  integer :: mstp
  common /pypars/ mstp(800)
end subroutine
#endif

#if defined(DUMMY) || defined(STRANGER) || defined(LHAGLUE)
subroutine pdfset(names, values)
  implicit none
  character(len=20) :: names(20)
  double precision :: values(20)
#ifdef STRANGER
  integer :: set
  common /w50511/ set(8)
#endif
#ifdef LHAGLUE
  if (values(2) < 10) error stop 'that ID is a pion'
#else
  stop
#endif
end subroutine

subroutine structm(x, q, uv, dv, us, ds, s, c, b, t, g)
  implicit none
  double precision :: x, q, uv, dv, us, ds, s, c, b, t, g
  uv = 0.5
  dv = 0.25
  us = 0.125
  ds = us
  s = us
  c = 0
  b = 0
  t = 0
  g = 1
end subroutine
#endif

#ifdef LHAGLUE
subroutine evolvepdf
  implicit none
end subroutine
#endif
