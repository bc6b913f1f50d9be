! A user's own RPAR and POLINTL. RPAR calls back into the library, and spoils its arguments.
double precision function rpar(x, q2)
  implicit none
  double precision :: x, q2, xdf(-6:6, 3)
  call polstr(x, q2, xdf)
  rpar = 0.75d0
  x = -1
end function

subroutine polintl(x, q2, xf, xdf)
  implicit none
  double precision, intent(in) :: x, q2, xf(-6:6)
  double precision, intent(out) :: xdf(-6:6, 3)
  xdf = spread(0.25d0*xf, 2, 3)
  if (x > 0.9 .and. q2 > 0) xdf = xdf/(x - x)
end subroutine
