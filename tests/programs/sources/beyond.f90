! The calls that go beyond the paper, from Fortran. beyond.c prints the same.
program beyond
  use poldis
  implicit none
  type(poldis_settings) :: settings
  type(c_ptr) :: weigher, sample, predictor
  type(poldis_event) :: events(1)
  type(poldis_full_weight) :: weights(1), added
  type(poldis_prediction) :: prediction
  type(poldis_single_spin) :: single
  character(len=*), parameter :: options = 'exchange=nc beam=-11 order=nlo'//c_null_char

  settings = poldis_default_settings()
  events(1) = poldis_event(0.25d0, 0.5d0, 2000d0, 1, 1, 0, 0, 1, 1, 2)
  if (poldis_weigher_with_options(settings, c_null_char, c_null_char, 'scheme=inclusive '//options, weigher) /= 0) error stop
  if (poldis_weigh_fully(weigher, 1_c_size_t, events, weights) /= 0) error stop
  if (poldis_sample_new(weigher, sample) /= 0) error stop
  if (poldis_sample_add_weighted(sample, events(1), -2d0, added) /= 0) error stop
  if (poldis_sample_single_spin(sample, 0, 0_c_size_t, single) /= 0) error stop
  if (poldis_predictor_new(settings, c_null_char, c_null_char, options, predictor) /= 0) error stop
  if (poldis_predict(predictor, 0.25d0, 2000d0, 0.5d0, prediction) /= 0) error stop
  write (*, '("@", 3es24.15)') weights(1)%a_ll(2), weights(1)%a_n(1), added%u
  write (*, '("@", 3es24.15)') prediction%a_ll(2), single%a_n(1), prediction%a_n(1)
  call poldis_predictor_free(predictor)
end program
