! Times POLINI with the first event, POLASYM and pow(). It is linked against libpoldis and
! against the reference. The environment variable SWITCH gives POLLST(1).
program legacy
  use support
  implicit none
  character(len=8) :: switch
  double precision :: start, memory, pow, polasym_time
  integer :: round

  call read_events
  call get_environment_variable('SWITCH', switch)
  read (switch, *) pollst(1)
  ! LEPTO's defaults, which the scheme matched reads.
  lst([8, 12, 13, 20]) = [12, 4, 5, 5]
  parl([1, 2, 8, 9]) = [1., 1., 0.04, 4.]
  lst([22, 24, 25]) = 1
  x = 0.1
  y = 0.5
  q2 = 4
  memory = resident()
  start = now()
  call polini
  ! The first event has the prediction tabulated.
  call polasym
  call result('polini', (now() - start)/1d6)
  call result('first_pass', time_polasym())
  pow = huge(pow)
  polasym_time = huge(pow)
  start = now()
  do round = 1, rounds
    if (now() - start > 3d9) exit
    pow = min(pow, time_pow())
    polasym_time = min(polasym_time, time_polasym())
  end do
  call result('pow', pow)
  call result('polasym', polasym_time)
  call result('memory', resident() - memory)
end program
