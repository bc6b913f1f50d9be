! Prints what PDFSET leaves in PDFLIB's common blocks.
program pdflib_blocks
  implicit none
  integer :: numbers
  double precision :: top_mass, lambda, limits
  common /w50511/ numbers(6), top_mass
  common /w50512/ lambda(2)
  common /w50513/ limits(4)
  character(len=20) :: names(20) = ' '
  double precision :: values(20) = 0

  names(:4) = ['NPTYPE', 'NGROUP', 'NSET  ', 'TMAS  ']
  values(:4) = [1, 3, 39, 175]
  call pdfset(names, values)
  write (*, '("@", 3i4, 7es24.16)') numbers(:3), top_mass, lambda, limits
end program
