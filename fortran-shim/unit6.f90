! Unit 6 belongs to the Fortran run-time library, which buffers it and may have reopened it on a
! file. Only a WRITE keeps our lines in order with the program's own.

subroutine poldis_shim_gfortran_write(text, length) bind(c)
  use, intrinsic :: iso_c_binding, only: c_char, c_int
  implicit none
  integer(c_int), value :: length
  character(kind=c_char), intent(in) :: text(length)
  character(len=length) :: line
  integer :: i, status

  do i = 1, length
    line(i:i) = text(i)
  end do
  write (6, '(a)', iostat=status) line
end subroutine

subroutine poldis_shim_gfortran_flush() bind(c)
  implicit none
  integer :: status

  flush (6, iostat=status)
end subroutine
