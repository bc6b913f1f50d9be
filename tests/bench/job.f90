! A whole job of 300,000 full LEPTO events under SMC's cuts, with the time that poldis takes in it.
! The variables POLDIS_SCHEME and POLDIS_POLARIZED choose the weights.
program job
  use support
  implicit none
  integer, parameter :: job_events = 300000
  double precision :: clock(4), cpu(4), in_polasym, ours
  integer :: i

  cut([1, 2, 4, 5, 9]) = [0.003, 0.7, 0.9, 1., 15.]
  lst(3) = 0
  ! The members are read on several threads, so POLINI and POLEND are timed by the processor.
  call cpu_time(cpu(1))
  call polini
  call cpu_time(cpu(2))
  call linit(0, -13, 190., 0., 1)
  in_polasym = 0
  do i = 1, job_events
    call lepto
    ! The first reading brings the clock into the cache, and the next two give its own time.
    clock(1) = now()
    clock(2) = now()
    clock(3) = now()
    call polasym
    clock(4) = now()
    in_polasym = in_polasym + ((clock(4) - clock(3)) - (clock(3) - clock(2)))/1d9
  end do
  call cpu_time(cpu(3))
  call polend
  call cpu_time(cpu(4))
  ours = (cpu(2) - cpu(1)) + in_polasym + (cpu(4) - cpu(3))
  call result('job', cpu(4))
  call result('polini', cpu(2) - cpu(1))
  call result('polasym', 1d6*in_polasym/job_events)
  call result('share', 100*ours/cpu(4))
  call result('memory', resident())
end program
