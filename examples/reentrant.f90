! The reentrant interface from Fortran 2003: no common block, and an array of events in one call.
! It prints A_1 for a struck u quark at leading order, with two sets at once.
program reentrant
  use poldis
  implicit none
  integer, parameter :: n = 5
  double precision, parameter :: xs(n) = [0.01d0, 0.03d0, 0.1d0, 0.3d0, 0.6d0]
  type(poldis_settings) :: settings
  type(poldis_event) :: events(n)
  type(poldis_weight) :: weights(n, 2)
  type(poldis_asymmetry) :: mean
  type(c_ptr) :: weigher, sample
  integer :: i, set

  do i = 1, n
    events(i) = poldis_event(x=xs(i), y=0.5d0, q2=10d0, xp=1d0, zq=1d0, phi=0d0, &
                             error_flag=0, nucleon=1, process=1, flavour=2)
  end do
  settings = poldis_default_settings()
  do set = 1, 2
    ! GS-96 LO, then GRSV-96 LO. The two strings could name LHAPDF6 sets instead.
    settings%polarized_switch = 2*set
    call check(poldis_weigher_new(settings, c_null_char, c_null_char, weigher))
    call check(poldis_weigh_all(weigher, int(n, c_size_t), events, weights(:, set)))
    if (set == 1) call check(poldis_sample_new(weigher, sample))
    call poldis_weigher_free(weigher)
  end do
  write (*, '(a)') '      x    GS-96 A  GRSV standard'
  do i = 1, n
    write (*, '(f7.2, f11.4, f15.4)') xs(i), weights(i, :)%a_ll*weights(i, :)%polarization(1)/weights(i, :)%d
  end do

  ! A sample keeps the sums for means, errors and results files.
  do i = 1, n
    call check(poldis_sample_add(sample, events(i), weights(i, 1)))
  end do
  call check(poldis_sample_get(sample, 0, 0_c_size_t, mean))
  write (*, '(a, f11.4, a, i0, a)') '   mean', mean%a_1(1), '  of ', mean%entries, ' events'
  call poldis_sample_free(sample)

contains

  subroutine check(status)
    integer(c_int), intent(in) :: status
    character(len=500) :: text
    integer(c_size_t) :: length

    if (status == poldis_ok) return
    length = poldis_error_text(text, len(text, c_size_t))
    write (*, '(a)') text(:length)
    stop 1
  end subroutine
end program
