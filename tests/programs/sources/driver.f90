! A steering program that obeys a script on standard input, one command a line:
!
!   &set pollst(1)=3, x=0.1 /   assigns members of the two common blocks
!   polini, polasym, polend     call that routine
!   linit LEPIN PLZ PPZ INTER   calls LINIT
!   generate N                  calls LEPTO and POLASYM N times
!   repeat N                    calls POLASYM N times
!   replay FILE EVERY           calls POLASYM for each row of an event table; EVERY = 1 shows each
!   record FILE N               like generate, and writes the events as such a table
!   show, leptou, memory        print POLLST and POLPAR, /LEPTOU/, and the resident memory in kB
!   say WORD, reopen FILE       write on unit 6, and move that unit to a file
!   book ID TITLE N EDGES, fill ID VALUE, get ID IBIN, pdfset GROUP SET
!   allq, allqg, allqq, allqqhf, rpar, polstr, polintl, structm, structf, pftopdg, with arguments
!
! Each result is a line that starts with "@".
program driver
  use poldis, only: poldis_book, poldis_fill, poldis_get
  implicit none
  include 'poldis.inc'
  include 'leptou.inc'
  integer :: mrlu
  real :: rrlu
  common /ludatr/ mrlu(6), rrlu(100)
  namelist /set/ pollst, cut, lst, parl, x, y, w2, q2, u, mrlu
  double precision, external :: allq, allqg, allqq, allqqhf, rpar
  character(len=*), parameter :: numbers = '("@", *(1x, es25.16e3))'
  character(len=2000) :: line, word, text
  character(len=20) :: names(20)
  double precision :: a(20), xf(-6:6), xdf(-6:6, 3), asym(3, 2), stat(3, 2), dens(2), entries
  real :: plz, ppz
  integer :: status, i, j
  integer(kind=8) :: n, k

  do
    read (*, '(a)', iostat=status) line
    if (status /= 0) stop
    line = adjustl(line)
    if (line == '') cycle
    if (line(1:1) == '&') then
      read (line, nml=set)
      cycle
    end if
    word = line(:index(line, ' '))
    line = line(index(line, ' '):)
    select case (word)
    case ('polini'); call polini
    case ('polasym'); call polasym
    case ('polend'); call polend
    case ('linit')
      read (line, *) i, plz, ppz, j
      call linit(0, i, plz, ppz, j)
    case ('generate', 'repeat')
      read (line, *) n
      do k = 1, n
        if (word == 'generate') call lepto
        call polasym
      end do
    case ('replay'); call replay
    case ('record'); call record
    case ('show'); call show
    case ('leptou'); write (*, numbers) dble(lst), dble(parl), dble([x, y, w2, q2, u]), dble(cut)
    case ('memory'); call memory
    case ('say'); write (6, '(a)') trim(line)
    case ('reopen')
      read (line, *) text
      close (6)
      open (6, file=text)
    case ('book')
      read (line, *) i, text, j, a(:j + 1)
      call poldis_book(i, text, j, a)
    case ('fill')
      read (line, *) i, a(1)
      call poldis_fill(i, a(1))
    case ('get')
      read (line, *) i, j
      call poldis_get(i, j, asym, stat, dens, entries)
      write (*, numbers) asym, stat, dens, entries
    case ('pdfset')
      names = ' '
      names(:3) = ['Nptype', 'NGROUP', 'nset  ']
      a(1) = 1
      read (line, *) a(2:3)
      call pdfset(names, a)
    case default; call evaluate
    end select
  end do

contains

  subroutine show
    write (*, numbers) dble(pollst), polpar
  end subroutine

  ! The functions are called from within the WRITE, as users do.
  subroutine evaluate
    line = trim(line)//' /'
    read (line, *) a(:6)
    select case (word)
    case ('allq'); write (*, numbers) allq(a(1))
    case ('allqg'); write (*, numbers) allqg(a(1), a(2), a(3), a(4))
    case ('allqq'); write (*, numbers) allqq(a(1), a(2), a(3), a(4))
    case ('allqqhf'); write (*, numbers) allqqhf(a(1), a(2), a(3), a(4), a(5), a(6))
    case ('rpar'); write (*, numbers) rpar(a(1), a(2))
    case ('polstr')
      call polstr(a(1), a(2), xdf)
      write (*, numbers) xdf
    case ('polintl')
      xf = [(dble(10 + i), i=-6, 6)]
      call polintl(a(1), a(2), xf, xdf)
      write (*, numbers) xdf
    case ('structm')
      call structm(a(1), a(2), a(3), a(4), a(5), a(6), a(7), a(8), a(9), a(10), a(11))
      write (*, numbers) a(3:11)
    case ('structf')
      call structf(a(1), a(2), a(3), a(4), a(5), a(6), a(7), a(8), a(9), a(10))
      write (*, numbers) a(3:10)
    case ('pftopdg')
      call pftopdg(a(1), a(2), xf)
      write (*, numbers) xf
    case default; error stop 'unknown command'
    end select
  end subroutine

  subroutine replay
    read (line, *) text, j
    open (10, file=text, status='old', action='read')
    read (10, *)
    do
      read (10, *, iostat=status) lst(21:22), lst(24:25), x, y, w2, q2, u, parl(28:30), parl(24)
      if (status /= 0) exit
      call polasym
      if (j == 1) call show
    end do
    close (10)
  end subroutine

  subroutine record
    read (line, *) text, n
    open (10, file=text, status='replace')
    write (10, '(a)') 'lst21 lst22 lst24 lst25 x y w2 q2 nu xp zq phi parl24'
    do k = 1, n
      call lepto
      call polasym
      write (10, '(4i3, 9es16.8)') lst([21, 22, 24, 25]), x, y, w2, q2, u, parl(28:30), parl(24)
    end do
    close (10)
  end subroutine

  subroutine memory
    open (10, file='/proc/self/status', action='read')
    do
      read (10, '(a)') text
      if (text(:6) == 'VmRSS:') exit
    end do
    close (10)
    read (text(8:), *) a(1)
    write (*, numbers) a(1)
  end subroutine
end program
