! Writes one line of the log on the caller's unit. This is the library's only use of Fortran input and output.
! A program built by another Fortran compiler, whose units live in another run-time library, compiles this
! file with its own sources, and its copy takes the place of the library's.
recursive subroutine n4mclw(io, line)
  implicit none
  integer, intent(in) :: io
  character(*), intent(in) :: line
  integer :: status

  ! A unit that cannot be written loses the log, and must not stop the program.
  write (io, '(a)', iostat=status) line
  if (status == 0) flush (io, iostat=status)
end subroutine n4mclw
