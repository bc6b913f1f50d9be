! The reentrant interface of poldis.h, which documents each item, for Fortran 2003.
!
! The module holds only declarations, so a program needs poldis.mod and no object file. Weighers,
! samples, combinations and predictors are of type(c_ptr). End each string that you pass with
! c_null_char.
module poldis
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_int, c_int32_t, c_int64_t, &
                                         c_null_char, c_ptr, c_size_t
  implicit none

  integer(c_int), parameter :: poldis_ok = 0, poldis_skipped = 1, poldis_bad_argument = 2, &
                               poldis_bad_setting = 3, poldis_bad_file = 4, &
                               poldis_internal_error = 5

  type, bind(c) :: poldis_settings
    real(c_double) :: target_a, target_z, charm_mass, bottom_mass
    integer(c_int32_t) :: polarized_switch, unpolarized_code, r_switch, by_nucleon, &
                          scale_q2_4m2, reserved
  end type

  type, bind(c) :: poldis_event
    real(c_double) :: x, y, q2, xp, zq, phi
    integer(c_int32_t) :: error_flag, nucleon, process, flavour
  end type

  type, bind(c) :: poldis_weight
    real(c_double) :: a_ll, r, d, polarization(3)
    integer(c_int32_t) :: status, edges
  end type

  type, bind(c) :: poldis_asymmetry
    real(c_double) :: a_ll(3), a_1(3), a_ll_error(3), a_1_error(3)
    real(c_double) :: a_ll_density_error, a_1_density_error
    integer(c_int64_t) :: entries
  end type

  type, bind(c) :: poldis_full_weight
    type(poldis_weight) :: weight
    real(c_double) :: a_ll(3), a_1(3), a_n(3), u
  end type

  type, bind(c) :: poldis_single_spin
    real(c_double) :: a_n(3), a_n_error(3), a_n_density_error
  end type

  type, bind(c) :: poldis_prediction
    real(c_double) :: f1, f2, fl, r, d, a_l
    real(c_double) :: g1(3), g2(3), a1(3), a2(3), a_ll(3), a_perp(3), a_n(3), density_errors(7)
    integer(c_int32_t) :: status, edges
  end type

  interface
    integer(c_size_t) function poldis_error_text(buffer, size) bind(c)
      import
      character(kind=c_char), intent(out) :: buffer(*)
      integer(c_size_t), value :: size
    end function

    type(poldis_settings) function poldis_default_settings() bind(c)
      import
    end function

    integer(c_int) function poldis_weigher_new(settings, polarized, unpolarized, weigher) bind(c)
      import
      type(poldis_settings), intent(in) :: settings
      character(kind=c_char), intent(in) :: polarized(*), unpolarized(*)
      type(c_ptr), intent(out) :: weigher
    end function

    subroutine poldis_weigher_free(weigher) bind(c)
      import
      type(c_ptr), value :: weigher
    end subroutine

    integer(c_size_t) function poldis_describe(weigher, buffer, size) bind(c)
      import
      type(c_ptr), value :: weigher
      character(kind=c_char), intent(out) :: buffer(*)
      integer(c_size_t), value :: size
    end function

    integer(c_int) function poldis_weigh(weigher, event, weight) bind(c)
      import
      type(c_ptr), value :: weigher
      type(poldis_event), intent(in) :: event
      type(poldis_weight), intent(out) :: weight
    end function

    integer(c_int) function poldis_weigh_all(weigher, count, events, weights) bind(c)
      import
      type(c_ptr), value :: weigher
      integer(c_size_t), value :: count
      type(poldis_event), intent(in) :: events(*)
      type(poldis_weight), intent(out) :: weights(*)
    end function

    integer(c_size_t) function poldis_members(weigher) bind(c)
      import
      type(c_ptr), value :: weigher
    end function

    integer(c_int) function poldis_weigh_members(weigher, event, weight, count, members) bind(c)
      import
      type(c_ptr), value :: weigher
      type(poldis_event), intent(in) :: event
      type(poldis_weight), intent(out) :: weight
      integer(c_size_t), value :: count
      real(c_double), intent(out) :: members(*)
    end function

    integer(c_int) function poldis_sample_new(weigher, sample) bind(c)
      import
      type(c_ptr), value :: weigher
      type(c_ptr), intent(out) :: sample
    end function

    subroutine poldis_sample_free(sample) bind(c)
      import
      type(c_ptr), value :: sample
    end subroutine

    integer(c_int) function poldis_sample_add(sample, event, weight) bind(c)
      import
      type(c_ptr), value :: sample
      type(poldis_event), intent(in) :: event
      type(poldis_weight), intent(out) :: weight
    end function

    integer(c_int) function poldis_sample_book(sample, id, title, bins, edges) bind(c)
      import
      type(c_ptr), value :: sample
      integer(c_int32_t), value :: id
      character(kind=c_char), intent(in) :: title(*)
      integer(c_size_t), value :: bins
      real(c_double), intent(in) :: edges(*)
    end function

    integer(c_int) function poldis_sample_fill(sample, id, value) bind(c)
      import
      type(c_ptr), value :: sample
      integer(c_int32_t), value :: id
      real(c_double), value :: value
    end function

    integer(c_int) function poldis_sample_book_grid(sample, id, title, names, bins, edges) bind(c)
      import
      type(c_ptr), value :: sample
      integer(c_int32_t), value :: id
      character(kind=c_char), intent(in) :: title(*), names(*)
      integer(c_int32_t), intent(in) :: bins(*)
      real(c_double), intent(in) :: edges(*)
    end function

    integer(c_int) function poldis_sample_fill_grid(sample, id, values) bind(c)
      import
      type(c_ptr), value :: sample
      integer(c_int32_t), value :: id
      real(c_double), intent(in) :: values(*)
    end function

    integer(c_int) function poldis_sample_get(sample, id, bin, asymmetry) bind(c)
      import
      type(c_ptr), value :: sample
      integer(c_int32_t), value :: id
      integer(c_size_t), value :: bin
      type(poldis_asymmetry), intent(out) :: asymmetry
    end function

    integer(c_int) function poldis_sample_write(sample, path, sigma0) bind(c)
      import
      type(c_ptr), value :: sample
      character(kind=c_char), intent(in) :: path(*)
      real(c_double), value :: sigma0
    end function

    integer(c_int) function poldis_weigher_with_options(settings, polarized, unpolarized, options, &
                                                        weigher) bind(c)
      import
      type(poldis_settings), intent(in) :: settings
      character(kind=c_char), intent(in) :: polarized(*), unpolarized(*), options(*)
      type(c_ptr), intent(out) :: weigher
    end function

    integer(c_int) function poldis_weigh_fully(weigher, count, events, weights) bind(c)
      import
      type(c_ptr), value :: weigher
      integer(c_size_t), value :: count
      type(poldis_event), intent(in) :: events(*)
      type(poldis_full_weight), intent(out) :: weights(*)
    end function

    integer(c_int) function poldis_sample_add_weighted(sample, event, mc_weight, weight) bind(c)
      import
      type(c_ptr), value :: sample
      type(poldis_event), intent(in) :: event
      real(c_double), value :: mc_weight
      type(poldis_full_weight), intent(out) :: weight
    end function

    integer(c_int) function poldis_sample_single_spin(sample, id, bin, asymmetry) bind(c)
      import
      type(c_ptr), value :: sample
      integer(c_int32_t), value :: id
      integer(c_size_t), value :: bin
      type(poldis_single_spin), intent(out) :: asymmetry
    end function

    integer(c_int) function poldis_sample_reject(sample, event, mc_weight) bind(c)
      import
      type(c_ptr), value :: sample
      type(poldis_event), intent(in) :: event
      real(c_double), value :: mc_weight
    end function

    integer(c_int) function poldis_combination_new(options, total) bind(c)
      import
      character(kind=c_char), intent(in) :: options(*)
      type(c_ptr), intent(out) :: total
    end function

    subroutine poldis_combination_free(total) bind(c)
      import
      type(c_ptr), value :: total
    end subroutine

    integer(c_int) function poldis_combination_add_sample(total, sample, sigma0) bind(c)
      import
      type(c_ptr), value :: total, sample
      real(c_double), value :: sigma0
    end function

    integer(c_int) function poldis_combination_add_file(total, path) bind(c)
      import
      type(c_ptr), value :: total
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(c_int) function poldis_combination_get(total, id, bin, asymmetry) bind(c)
      import
      type(c_ptr), value :: total
      integer(c_int32_t), value :: id
      integer(c_size_t), value :: bin
      type(poldis_asymmetry), intent(out) :: asymmetry
    end function

    integer(c_int) function poldis_combination_single_spin(total, id, bin, asymmetry) bind(c)
      import
      type(c_ptr), value :: total
      integer(c_int32_t), value :: id
      integer(c_size_t), value :: bin
      type(poldis_single_spin), intent(out) :: asymmetry
    end function

    integer(c_int) function poldis_combination_cross_section(total, sigma0) bind(c)
      import
      type(c_ptr), value :: total
      real(c_double), intent(out) :: sigma0
    end function

    integer(c_int) function poldis_combination_bin_cross_section(total, id, bin, sigma) bind(c)
      import
      type(c_ptr), value :: total
      integer(c_int32_t), value :: id
      integer(c_size_t), value :: bin
      real(c_double), intent(out) :: sigma
    end function

    integer(c_size_t) function poldis_combination_describe(total, buffer, size) bind(c)
      import
      type(c_ptr), value :: total
      character(kind=c_char), intent(out) :: buffer(*)
      integer(c_size_t), value :: size
    end function

    integer(c_int) function poldis_combination_write(total, path) bind(c)
      import
      type(c_ptr), value :: total
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(c_int) function poldis_predictor_new(settings, polarized, unpolarized, options, &
                                                 predictor) bind(c)
      import
      type(poldis_settings), intent(in) :: settings
      character(kind=c_char), intent(in) :: polarized(*), unpolarized(*), options(*)
      type(c_ptr), intent(out) :: predictor
    end function

    subroutine poldis_predictor_free(predictor) bind(c)
      import
      type(c_ptr), value :: predictor
    end subroutine

    integer(c_size_t) function poldis_predictor_describe(predictor, buffer, size) bind(c)
      import
      type(c_ptr), value :: predictor
      character(kind=c_char), intent(out) :: buffer(*)
      integer(c_size_t), value :: size
    end function

    integer(c_int) function poldis_predict(predictor, x, q2, y, prediction) bind(c)
      import
      type(c_ptr), value :: predictor
      real(c_double), value :: x, q2, y
      type(poldis_prediction), intent(out) :: prediction
    end function
  end interface

  ! The binned asymmetries of POLASYM's sample, declared so that the compiler checks their types.
  interface
    subroutine poldis_book(id, title, nbins, edges)
      integer, intent(in) :: id, nbins
      character(len=*), intent(in) :: title
      double precision, intent(in) :: edges(nbins + 1)
    end subroutine

    subroutine poldis_fill(id, value)
      integer, intent(in) :: id
      double precision, intent(in) :: value
    end subroutine

    subroutine poldis_book_grid(id, title, names, nbins, edges)
      integer, intent(in) :: id, nbins(*)
      character(len=*), intent(in) :: title, names
      double precision, intent(in) :: edges(*)
    end subroutine

    subroutine poldis_fill_grid(id, values)
      integer, intent(in) :: id
      double precision, intent(in) :: values(*)
    end subroutine

    subroutine poldis_get(id, ibin, asym, stat, dens, entries)
      integer, intent(in) :: id, ibin
      double precision, intent(out) :: asym(3, 2), stat(3, 2), dens(2), entries
    end subroutine
  end interface
end module
