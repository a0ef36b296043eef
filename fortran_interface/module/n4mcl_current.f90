! The subroutine minimize and its types as programs are compiled against them today. Callers use the module n4mcl.
!
! A Fortran type is laid out in the caller's binary, and so is the list of optional arguments. Those of a release are
! therefore never changed: they are extended here, and the library goes on serving both.
module n4mcl_current
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_loc, c_null_char, c_ptr
  use n4mcl_modern, only: first_options => n4mcl_options, first_result => n4mcl_result, additions, solve
  use n4mcl_modern, only: n4mcl_request, n4mcl_simulator, N4_METHOD_CURVED, N4_METHOD_LINEARISED
  use n4mcl_entries, only: N4_MODE_OUT_OF_MEMORY
  use n4mcl_pattern
  implicit none
  private
  public :: minimize, n4mcl_options, n4mcl_request, n4mcl_result, n4mcl_simulator
  public :: N4_METHOD_CURVED, N4_METHOD_LINEARISED

  type, extends(first_options) :: n4mcl_options
    real(c_double) :: noise = 0
    integer :: threads = 0
  end type n4mcl_options

  type, extends(first_result) :: n4mcl_result
    real(c_double), allocatable :: noise(:)  ! From 0, one a function.
    real(c_double) :: remaining_gain = -1
    integer :: replayed = 0
  end type n4mcl_result

contains

  recursive subroutine minimize(simulator, x, result, inequalities, equalities, lower, upper, linear, &
                                multipliers, options, user, typical_sizes, pattern_starts, pattern_variables, &
                                objective_variables, journal, label, earlier_journal)
    procedure(n4mcl_simulator) :: simulator
    real(c_double), intent(inout) :: x(:)
    type(n4mcl_result), intent(out) :: result
    integer, intent(in), optional :: inequalities, equalities
    real(c_double), intent(in), optional :: lower(:), upper(:)
    logical, intent(in), optional :: linear(0:)
    real(c_double), intent(in), optional :: multipliers(:)
    type(n4mcl_options), intent(in), optional :: options
    class(*), target, optional :: user
    real(c_double), intent(in), optional :: typical_sizes(:)
    integer, intent(in), optional :: pattern_starts(:), pattern_variables(:), objective_variables(:)
    character(*), intent(in), optional :: journal, label, earlier_journal
    character(:, c_char), allocatable, target :: journal_copy, label_copy, earlier_copy
    type(n4mcl_options) :: chosen
    type(additions) :: added
    integer :: m

    if (present(options)) chosen = options
    added%stated_noise = chosen%noise
    added%threads = chosen%threads
    if (present(journal)) call lend_text(journal, journal_copy, added%journal, result)
    if (present(label)) call lend_text(label, label_copy, added%label, result)
    if (present(earlier_journal)) call lend_text(earlier_journal, earlier_copy, added%earlier_journal, result)
    if (present(pattern_starts) .and. present(pattern_variables)) then
      m = 0
      if (present(inequalities)) m = inequalities
      if (present(equalities)) m = m + equalities
      call add_pattern(size(x), m, pattern_starts, pattern_variables, objective_variables, added, result)
    else if (present(pattern_starts) .or. present(pattern_variables) .or. present(objective_variables)) then
      result%message = 'a pattern needs both pattern_starts and pattern_variables'
    end if
    call solve(simulator, x, result, chosen, added, inequalities, equalities, lower, upper, linear, multipliers, &
               user, typical_sizes)
    call move_alloc(added%noise, result%noise)
    result%remaining_gain = added%remaining_gain
    result%replayed = added%replayed
  end subroutine minimize

  ! Without its trailing blanks, and ended as in C.
  recursive subroutine lend_text(text, copy, address, result)
    character(*), intent(in) :: text
    character(:, c_char), allocatable, target, intent(out) :: copy
    type(c_ptr), intent(inout) :: address
    type(n4mcl_result), intent(inout) :: result
    integer :: status

    allocate (character(len_trim(text) + 1, c_char) :: copy, stat=status)
    if (status /= 0) then
      result%mode = N4_MODE_OUT_OF_MEMORY
      result%message = 'out of memory'
      return
    end if
    copy(:) = text
    copy(len(copy):) = c_null_char
    address = c_loc(copy)
  end subroutine lend_text

  ! A fault leaves a message, at which solve stops.
  recursive subroutine add_pattern(n, m, starts, variables, objective_variables, added, result)
    integer, intent(in) :: n, m, starts(:), variables(:)
    integer, intent(in), optional :: objective_variables(:)
    type(additions), intent(inout) :: added
    type(n4mcl_result), intent(inout) :: result
    character(120) :: fault
    integer :: status

    fault = pattern_fault(n, m, starts, variables, objective_variables)
    if (fault == '') then
      call convert_pattern(n, starts, variables, objective_variables, added%pattern_starts, added%pattern_variables, &
                           status)
      if (status /= 0) fault = 'out of memory'
    end if
    if (fault == 'out of memory') result%mode = N4_MODE_OUT_OF_MEMORY
    if (fault /= '') result%message = trim(fault)
  end subroutine add_pattern

end module n4mcl_current
