! a_LL against cos(theta*) = 1 - 2 z_q at y = 0.7 and phi = 90 degrees. There is a block for each
! s-hat and Q2, with the columns cos(theta*), Compton, light fusion and charm.
program partonic
  implicit none
  double precision, external :: allqg, allqq, allqqhf
  double precision, parameter :: y = 0.7d0, phi = acos(0d0), mass = 1.35d0
  double precision, parameter :: s_hat(2) = [15d0, 100d0], q2(4) = [0.01d0, 1d0, 10d0, 100d0]
  double precision :: cosine, xp, zq
  integer :: i, j, k

  do i = 1, size(s_hat)
    do j = 1, size(q2)
      xp = q2(j)/(q2(j) + s_hat(i))
      do k = -199, 199
        cosine = k/200d0
        zq = (1 - cosine)/2
        write (*, '(3f12.6)', advance='no') cosine, allqg(y, xp, zq, phi), allqq(y, xp, zq, phi)
        if (zq*(1 - zq) >= mass**2/s_hat(i)) write (*, '(f12.6)', advance='no') allqqhf(y, q2(j), xp, zq, phi, mass)
        write (*, *)
      end do
      write (*, '(/)')
    end do
  end do
end program
