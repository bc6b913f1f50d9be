! Times POLINI, POLASYM and pow(). It is linked against libpoldis and against the reference.
! The environment variable SWITCH gives POLLST(1).
program legacy
  use support
  implicit none
  character(len=8) :: switch
  double precision :: start, memory, pow, polasym_time
  integer :: round

  call read_events
  call get_environment_variable('SWITCH', switch)
  read (switch, *) pollst(1)
  memory = resident()
  start = now()
  call polini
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
