! Combines two bins of Q2, one as a sample and one as a file. combining.c prints the same.
program combining
  use poldis
  implicit none
  type(poldis_event), parameter :: low = poldis_event(0.015625d0, 0.5d0, 2d0, 1, 1, 0, 0, 1, 1, 2)
  type(poldis_event), parameter :: high = poldis_event(0.25d0, 0.5d0, 32d0, 1, 1, 0, 0, 1, 1, 2)
  type(poldis_settings) :: settings
  type(c_ptr) :: weigher, low_bin, high_bin, total
  type(poldis_full_weight) :: low_weight, high_weight
  type(poldis_asymmetry) :: asymmetry
  type(poldis_single_spin) :: single
  double precision :: sigma
  character(len=4000) :: text
  integer :: k

  settings = poldis_default_settings()
  call check(poldis_weigher_with_options(settings, c_null_char, c_null_char, c_null_char, weigher))
  call check(poldis_sample_new(weigher, low_bin))
  call check(poldis_sample_new(weigher, high_bin))
  do k = 1, 100
    call check(poldis_sample_add_weighted(low_bin, low, 1d0, low_weight))
    call check(poldis_sample_reject(low_bin, low, 1d0))
    call check(poldis_sample_add_weighted(high_bin, high, 1d0, high_weight))
  end do
  call check(poldis_sample_write(high_bin, 'high.json'//c_null_char, 100d0))

  call check(poldis_combination_new('cross_sections=on'//c_null_char, total))
  call check(poldis_combination_add_sample(total, low_bin, 900d0))
  call check(poldis_combination_add_file(total, 'high.json'//c_null_char))
  call check(poldis_combination_get(total, 0, 0_c_size_t, asymmetry))
  call check(poldis_combination_single_spin(total, 0, 0_c_size_t, single))
  call check(poldis_combination_cross_section(total, sigma))
  if (poldis_combination_describe(total, text, len(text, c_size_t)) == 0) error stop
  call check(poldis_combination_write(total, 'total.json'//c_null_char))
  write (*, '("@", 2es24.15)') low_weight%a_ll(1), high_weight%a_ll(1)
  write (*, '("@", 3es24.15)') asymmetry%a_ll(1), single%a_n(1), sigma
  call poldis_combination_free(total)

contains

  subroutine check(status)
    integer, intent(in) :: status
    if (status /= 0) error stop
  end subroutine
end program
