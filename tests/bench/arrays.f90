! Times the array call beside POLASYM, on one thread and on two, and for long runs.
program arrays
  use support
  use poldis
  implicit none
  ! Events in a call.
  integer, parameter :: slice = 2500
  type(poldis_event), allocatable :: events(:)
  type(poldis_weight), allocatable :: weights(:), alone(:)
  type(poldis_settings) :: settings
  type(c_ptr) :: weighers(2)
  double precision :: polasym_time, array_time, threads(2), total
  character(len=8) :: key
  integer :: i, round, power, passes

  call read_events
  if (mod(size(rows), slice) /= 0) error stop 'the samples must be whole slices'
  allocate (events(size(rows)), weights(size(rows)))
  do i = 1, size(rows)
    associate (r => rows(i))
      events(i) = poldis_event(r%x, r%y, r%q2, r%parl(1), r%parl(2), r%parl(3), &
                               r%lst(1), r%lst(2), r%lst(3), r%lst(4))
    end associate
  end do
  settings = poldis_default_settings()
  do i = 1, 2
    settings%target_a = i
    if (poldis_weigher_new(settings, c_null_char, c_null_char, weighers(i)) /= poldis_ok) error stop
  end do
  call polini

  polasym_time = huge(total)
  array_time = huge(total)
  threads = huge(total)
  do round = 1, rounds
    polasym_time = min(polasym_time, time_polasym())
    array_time = min(array_time, time_arrays(1, 1))
  end do
  alone = weights
  do round = 1, rounds
    threads = min(threads, [time_arrays(1, 4), time_arrays(2, 8)])
  end do
  if (any(transfer(weights, [0_8]) /= transfer(alone, [0_8]))) error stop 'threads changed the weights'
  call result('polasym', polasym_time)
  call result('array', array_time)
  call result('one_thread', threads(1))
  call result('two_threads', threads(2))

  do power = 6, 8
    passes = 10**power/size(rows) + 1
    write (key, '("1e", i1)') power
    call result('array_'//trim(key), time_arrays(1, passes))
    pollst(10) = 0
    total = 0
    do round = 1, passes
      total = total + time_polasym()
    end do
    call result('polasym_'//trim(key), total/passes)
    call result('memory_'//trim(key), resident())
  end do

contains

  ! In ns an event, over so many passes. Each thread keeps to its own slices.
  double precision function time_arrays(count, passes)
    integer, intent(in) :: count, passes
    integer :: pass, first

    time_arrays = now()
    !$omp parallel num_threads(count) private(pass)
    do pass = 1, passes
      !$omp do schedule(static, 1)
      do first = 1, size(rows), slice
        if (poldis_weigh_all(weighers(nint(rows(first)%a)), int(slice, c_size_t), events(first:), &
                             weights(first:)) /= poldis_ok) error stop
      end do
      !$omp end do nowait
    end do
    !$omp end parallel
    time_arrays = (now() - time_arrays)/passes/size(rows)
  end function
end program
