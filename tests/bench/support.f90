! What the benchmarks share: the events, the clock, and the loops that are timed on both sides.
module support
  implicit none
  include 'poldis.inc'
  include 'leptou.inc'

  type :: row
    integer :: lst(4)
    real :: x, y, w2, q2, u, parl(3), a
  end type

  ! All samples, one after another.
  type(row), allocatable :: rows(:)
  ! Each time is the least of this many rounds, which leaves out the machine's other work.
  integer, parameter :: rounds = 100
  double precision, volatile :: sink = 0

contains

  ! The program's arguments are event tables. One with "deuteron" in its name has that target.
  subroutine read_events
    character(len=1000) :: name
    type(row), allocatable :: buffer(:)
    integer :: argument, count, status

    allocate (buffer(1000000))
    count = 0
    do argument = 1, command_argument_count()
      call get_command_argument(argument, name)
      open (10, file=name, status='old', action='read')
      read (10, *)
      do while (count < size(buffer))
        associate (r => buffer(count + 1))
          read (10, *, iostat=status) r%lst, r%x, r%y, r%w2, r%q2, r%u, r%parl
          r%a = merge(2., 1., index(name, 'deuteron') > 0)
        end associate
        if (status /= 0) exit
        count = count + 1
      end do
      close (10)
    end do
    rows = buffer(:count)
  end subroutine

  ! In nanoseconds.
  double precision function now()
    integer(kind=8) :: ticks, rate
    call system_clock(ticks, rate)
    now = ticks*(1d9/rate)
  end function

  ! In ns a call. Its passes last about as long as one of POLASYM, so that both are as likely to
  ! find a quiet moment.
  double precision function time_pow()
    integer, parameter :: passes = 5
    double precision :: total
    integer :: i, pass
    total = 0
    time_pow = now()
    do pass = 1, passes
      do i = 1, size(rows)
        total = total + dble(rows(i)%x)**dble(rows(i)%y)
      end do
    end do
    time_pow = (now() - time_pow)/passes/size(rows)
    sink = total
  end function

  ! One pass over the events, in ns a call. It includes copying the event into /LEPTOU/.
  double precision function time_polasym()
    integer :: i
    parl(2) = 1
    time_polasym = now()
    do i = 1, size(rows)
      lst(21:22) = rows(i)%lst(1:2)
      lst(24:25) = rows(i)%lst(3:4)
      x = rows(i)%x
      y = rows(i)%y
      w2 = rows(i)%w2
      q2 = rows(i)%q2
      u = rows(i)%u
      parl(28:30) = rows(i)%parl
      parl(1) = rows(i)%a
      call polasym
    end do
    time_polasym = (now() - time_polasym)/size(rows)
    if (pollst(10) == 0) error stop 'POLASYM used no event'
  end function

  ! A line for report.awk.
  subroutine result(key, value)
    character(len=*), intent(in) :: key
    double precision, intent(in) :: value
    write (*, '("@ ", a, 1x, es14.6)') key, value
  end subroutine

  ! In MB.
  double precision function resident()
    character(len=80) :: line
    open (10, file='/proc/self/status', action='read')
    do
      read (10, '(a)') line
      if (line(:6) == 'VmRSS:') exit
    end do
    close (10)
    read (line(8:), *) resident
    resident = resident/1024
  end function
end module
