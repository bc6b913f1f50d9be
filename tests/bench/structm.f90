! Times STRUCTM for GRV-94 LO at the events' x and Q. It is linked against the stand-in and PDFLIB.
program time_structm
  use support
  implicit none
  character(len=20) :: names(20)
  double precision :: values(20), f(9), best, start
  integer :: round, i

  call read_events
  names = ' '
  names(:3) = ['NPTYPE', 'NGROUP', 'NSET  ']
  values(:3) = [1, 5, 5]
  call pdfset(names, values)
  best = huge(best)
  do round = 1, rounds/4
    start = now()
    do i = 1, size(rows)
      call structm(dble(rows(i)%x), sqrt(dble(rows(i)%q2)), f(1), f(2), f(3), f(4), f(5), f(6), f(7), f(8), f(9))
    end do
    best = min(best, (now() - start)/size(rows))
  end do
  call result('structm', best)
end program
