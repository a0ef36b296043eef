! The subroutine minimize and its types, over the C interface. Callers use the module n4mcl.
module n4mcl_modern
  use, intrinsic :: iso_fortran_env, only: output_unit
  use n4mcl_c
  use n4mcl_entries
  implicit none
  private
  public :: minimize, n4mcl_options, n4mcl_request, n4mcl_result, n4mcl_simulator
  public :: N4_METHOD_CURVED, N4_METHOD_LINEARISED

  integer, parameter :: N4_METHOD_CURVED = 0
  integer, parameter :: N4_METHOD_LINEARISED = 1

  ! A zero stands for the default. The components are those of n4mcl_options in C.
  type :: n4mcl_options
    integer :: method = N4_METHOD_CURVED
    integer :: differences = N4_DIFFERENCES_NONE
    integer :: iteration_limit = 0, simulation_limit = 0
    real(c_double) :: time_limit = 0, tolerance = 0, equality_tolerance = 0, unbounded_below = 0
    logical :: guard_objective = .false., check_derivatives = .false.
    integer :: iterate_period = 0, verbosity = 0
    integer :: unit = output_unit
    logical :: sign_search = .false.
    integer :: most_cuts = 0
    real(c_double) :: objective_weight = 0
  end type n4mcl_options

  ! The arguments of SIMUL, with their meaning. The pointers last until the simulator returns.
  type :: n4mcl_request
    integer :: indic = 0
    integer(c_int), pointer, contiguous :: need(:) => null()  ! From 0.
    real(c_double), pointer :: f => null()
    real(c_double), pointer, contiguous :: x(:) => null(), c(:) => null(), g(:) => null(), a(:, :) => null()
    integer :: iterations = 0, simulations = 0
    class(*), pointer :: user => null()
  end type n4mcl_request

  ! The arrays are empty after a bad call.
  type :: n4mcl_result
    integer :: mode = N4_MODE_BAD_CALL
    logical :: feasible = .false.
    character(:), allocatable :: message
    real(c_double) :: f = 0
    real(c_double), allocatable :: c(:), multipliers(:)
    real(c_double) :: violation = 0, residual = -1
    integer :: iterations = 0, simulations = 0, value_calls = 0, gradient_calls = 0
    integer :: blamed_function = -1, blamed_variable = 0
  end type n4mcl_result

  abstract interface
    subroutine n4mcl_simulator(request)
      import :: n4mcl_request
      implicit none
      type(n4mcl_request), intent(inout) :: request
    end subroutine n4mcl_simulator
  end interface

contains

  recursive subroutine minimize(simulator, x, result, inequalities, equalities, lower, upper, linear, &
                                multipliers, options, user)
    procedure(n4mcl_simulator) :: simulator
    real(c_double), intent(inout) :: x(:)
    type(n4mcl_result), intent(out) :: result
    integer, intent(in), optional :: inequalities, equalities
    real(c_double), intent(in), optional :: lower(:), upper(:)
    logical, intent(in), optional :: linear(0:)
    real(c_double), intent(in), optional :: multipliers(:)
    type(n4mcl_options), intent(in), optional :: options
    class(*), target, optional :: user
    type(n4mcl_options), target :: chosen
    type(c_problem) :: problem
    type(c_ptr) :: run, pending
    real(c_double), allocatable, target :: start_copy(:), lower_copy(:), upper_copy(:), warm(:)
    integer(c_int), allocatable, target :: marks(:)
    integer(c_int64_t) :: n, m

    if (present(options)) chosen = options
    problem = c_problem(size=c_sizeof(problem), variables=size(x))
    if (present(inequalities)) problem%inequalities = inequalities
    if (present(equalities)) problem%equalities = equalities
    n = size(x)
    m = int(problem%inequalities, c_int64_t) + problem%equalities
    call lend('x', x, n, start_copy, problem%start, result)
    if (present(lower)) call lend('lower', lower, n, lower_copy, problem%lower, result)
    if (present(upper)) call lend('upper', upper, n, upper_copy, problem%upper, result)
    if (present(multipliers)) call lend('multipliers', multipliers, n + m, warm, problem%multipliers, result)
    if (present(linear)) call lend_marks(linear, m + 1, marks, problem%linear, result)
    if (allocated(result%message)) then
      if (chosen%verbosity > 0) call n4mclw(chosen%unit, 'n4mcl: '//result%message)
      allocate (result%c(0), result%multipliers(0))
      return
    end if

    run = c_begin(problem, to_c(chosen))
    do
      pending = c_next(run)
      if (.not. c_associated(pending)) exit
      call serve(pending, simulator, user)
    end do
    call finish(run, int(m), x, result)
  end subroutine minimize

  ! The caller's arrays may be sections with a stride, so C is given copies. A fault leaves a message.
  recursive subroutine lend(name, entries, expected, copy, address, result)
    character(*), intent(in) :: name
    real(c_double), intent(in) :: entries(:)
    integer(c_int64_t), intent(in) :: expected
    real(c_double), allocatable, target, intent(out) :: copy(:)
    type(c_ptr), intent(inout) :: address
    type(n4mcl_result), intent(inout) :: result
    integer :: status

    allocate (copy(size(entries)), source=entries, stat=status)
    if (status == 0 .and. size(entries) > 0) address = c_loc(copy)
    call check_copy(name, size(entries), expected, status, result)
  end subroutine lend

  recursive subroutine lend_marks(linear, expected, marks, address, result)
    logical, intent(in) :: linear(:)
    integer(c_int64_t), intent(in) :: expected
    integer(c_int), allocatable, target, intent(out) :: marks(:)
    type(c_ptr), intent(inout) :: address
    type(n4mcl_result), intent(inout) :: result
    integer :: status

    allocate (marks(size(linear)), stat=status)
    if (status == 0 .and. size(linear) > 0) then
      marks(:) = merge(N4_NATURE_LINEAR, N4_NATURE_GENERAL, linear)
      address = c_loc(marks)
    end if
    call check_copy('linear', size(linear), expected, status, result)
  end subroutine lend_marks

  recursive subroutine check_copy(name, length, expected, status, result)
    character(*), intent(in) :: name
    integer, intent(in) :: length, status
    integer(c_int64_t), intent(in) :: expected
    type(n4mcl_result), intent(inout) :: result
    character(80) :: text

    if (allocated(result%message)) return
    if (length /= expected) then
      write (text, '(a, " has ", i0, " entries, not ", i0)') name, length, expected
      result%message = trim(text)
    else if (status /= 0) then
      result%mode = N4_MODE_OUT_OF_MEMORY
      result%message = 'out of memory'
    end if
  end subroutine check_copy

  recursive function to_c(options) result(plain)
    type(n4mcl_options), intent(in), target :: options
    type(c_options) :: plain

    plain = c_options(size=c_sizeof(plain), method=options%method, differences=options%differences, &
                      iteration_limit=options%iteration_limit, simulation_limit=options%simulation_limit, &
                      time_limit=options%time_limit, tolerance=options%tolerance, &
                      equality_tolerance=options%equality_tolerance, unbounded_below=options%unbounded_below, &
                      guard_objective=merge(1, 0, options%guard_objective), &
                      check_derivatives=merge(1, 0, options%check_derivatives), &
                      iterate_period=options%iterate_period, verbosity=options%verbosity, &
                      log=c_funloc(write_on_unit), log_user=c_loc(options%unit), &
                      sign_search=merge(1, 0, options%sign_search), most_cuts=options%most_cuts, &
                      objective_weight=options%objective_weight)
  end function to_c

  recursive subroutine serve(pending, simulator, user)
    type(c_ptr), intent(in) :: pending
    procedure(n4mcl_simulator) :: simulator
    class(*), target, optional :: user
    type(c_request), pointer :: plain
    type(n4mcl_request) :: request
    integer(c_int), pointer, contiguous :: need(:)
    real(c_double), pointer, contiguous :: values(:), gradients(:, :)

    call c_f_pointer(pending, plain)
    call c_f_pointer(plain%x, request%x, [plain%variables])
    call c_f_pointer(plain%need, need, [plain%functions])
    call c_f_pointer(plain%values, values, [plain%functions])
    call c_f_pointer(plain%gradients, gradients, [plain%variables, plain%functions])
    request%indic = plain%query
    request%need(0:) => need
    request%f => values(1)
    request%c => values(2:)
    request%g => gradients(:, 1)
    request%a => gradients(:, 2:)
    request%iterations = plain%iterations
    request%simulations = plain%simulations
    if (present(user)) request%user => user
    call simulator(request)
    plain%answer = request%indic
  end subroutine serve

  recursive subroutine finish(run, constraints, x, result)
    type(c_ptr), intent(in) :: run
    integer, intent(in) :: constraints
    real(c_double), intent(inout) :: x(:)
    type(n4mcl_result), intent(inout) :: result
    type(c_ptr) :: address
    type(c_result), pointer :: plain
    real(c_double), pointer :: entries(:)
    integer :: status

    address = c_end(run)
    call c_f_pointer(address, plain)
    result%mode = plain%mode
    result%feasible = plain%feasible /= 0
    call read_c_string(plain%message, result%message)
    result%violation = plain%violation
    result%residual = plain%residual
    result%iterations = plain%iterations
    result%simulations = plain%simulations
    result%value_calls = plain%value_calls
    result%gradient_calls = plain%gradient_calls
    result%blamed_function = plain%blamed_function
    result%blamed_variable = plain%blamed_variable + 1
    if (c_associated(plain%x)) then
      call c_f_pointer(plain%x, entries, [size(x)])
      x = entries
      call c_f_pointer(plain%values, entries, [constraints + 1])
      result%f = entries(1)
      allocate (result%c(constraints), result%multipliers(size(x) + constraints), stat=status)
      if (status == 0) then
        result%c(:) = entries(2:)
        call c_f_pointer(plain%multipliers, entries, [size(x) + constraints])
        result%multipliers(:) = entries
      end if
    else
      allocate (result%c(0), result%multipliers(0), stat=status)
    end if
    if (status /= 0) result%mode = N4_MODE_OUT_OF_MEMORY
    call c_free_result(address)
  end subroutine finish

end module n4mcl_modern
