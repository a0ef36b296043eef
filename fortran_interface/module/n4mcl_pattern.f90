! A pattern as minimize takes it, checked and turned into that of the C interface. It is not for callers.
module n4mcl_pattern
  use, intrinsic :: iso_c_binding, only: c_int
  implicit none
  private
  public :: pattern_fault, convert_pattern

contains

  ! Names the first entry that is wrong, or is blank. The variables of the objective are one more row.
  recursive function pattern_fault(n, m, starts, variables, objective_variables) result(text)
    integer, intent(in) :: n, m, starts(:), variables(:)
    integer, intent(in), optional :: objective_variables(:)
    character(120) :: text
    integer, allocatable :: last_entry(:)
    integer :: row, status

    text = ''
    if (size(starts) - 1 /= m .or. m < 0) then
      write (text, '("pattern_starts has ", i0, " entries, not one more than the ", i0, " constraints")') size(starts), m
      return
    end if
    do row = 1, m + 1
      if (starts(row) >= starts(max(row - 1, 1)) .and. starts(1) == 1 .and. starts(row) - 1 <= size(variables)) cycle
      write (text, '("pattern_starts(", i0, ") = ", i0, ": they must rise from 1 to at most ", i0)') &
        row, starts(row), size(variables) + 1
      return
    end do
    allocate (last_entry(n), source=0, stat=status)
    if (status /= 0) text = 'out of memory'
    do row = 1, m
      if (text == '') call check_row('pattern_variables', variables, starts(row), starts(row + 1) - 1, last_entry, text)
    end do
    if (text /= '' .or. .not. present(objective_variables)) return
    last_entry(:) = 0
    call check_row('objective_variables', objective_variables, 1, size(objective_variables), last_entry, text)
  end function pattern_fault

  recursive subroutine check_row(name, variables, first, last, last_entry, text)
    character(*), intent(in) :: name
    integer, intent(in) :: variables(:), first, last
    integer, intent(inout) :: last_entry(:)
    character(*), intent(inout) :: text
    integer :: k

    do k = first, last
      if (variables(k) < 1 .or. variables(k) > size(last_entry)) then
        write (text, '(a, "(", i0, ") = ", i0, " is no variable")') name, k, variables(k)
        return
      else if (last_entry(variables(k)) >= first) then
        write (text, '(a, "(", i0, ") = ", i0, " is repeated in its function")') name, k, variables(k)
        return
      end if
      last_entry(variables(k)) = k
    end do
  end subroutine check_row

  ! The objective's row comes first, and everything counts from 0. One spare entry gives the variables an address.
  recursive subroutine convert_pattern(n, starts, variables, objective_variables, c_starts, c_variables, status)
    integer, intent(in) :: n, starts(:), variables(:)
    integer, intent(in), optional :: objective_variables(:)
    integer(c_int), allocatable, intent(out) :: c_starts(:), c_variables(:)
    integer, intent(out) :: status
    integer :: own, others, k

    own = n
    if (present(objective_variables)) own = size(objective_variables)
    others = starts(size(starts)) - 1
    allocate (c_starts(size(starts) + 1), c_variables(own + others + 1), source=0_c_int, stat=status)
    if (status /= 0) return
    c_starts(2:) = own + starts - 1
    do k = 1, own
      c_variables(k) = k - 1
      if (present(objective_variables)) c_variables(k) = objective_variables(k) - 1
    end do
    c_variables(own + 1:own + others) = variables(:others) - 1
  end subroutine convert_pattern

end module n4mcl_pattern
