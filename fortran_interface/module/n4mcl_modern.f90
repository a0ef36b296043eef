! The subroutine minimize and its types as they were released in 1.0, over the C interface. Programs compiled then
! hold their layout and this module's name, so neither may change. Callers use the module n4mcl.
module n4mcl_modern
  use, intrinsic :: iso_fortran_env, only: output_unit
  use n4mcl_c
  use n4mcl_entries
  implicit none
  private
  public :: minimize, n4mcl_options, n4mcl_request, n4mcl_result, n4mcl_simulator
  public :: N4_METHOD_CURVED, N4_METHOD_LINEARISED
  public :: additions, solve  ! For n4mcl_current.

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

  ! The options and results that the types above lack.
  type :: additions
    real(c_double) :: stated_noise = 0
    integer(c_int), allocatable :: pattern_starts(:), pattern_variables(:)  ! As in C.
    real(c_double), allocatable :: noise(:)
    real(c_double) :: remaining_gain = -1
    integer :: threads = 0, replayed = 0
    type(c_ptr) :: journal = c_null_ptr, label = c_null_ptr, earlier_journal = c_null_ptr
  end type additions

  abstract interface
    subroutine n4mcl_simulator(request)
      import :: n4mcl_request
      implicit none
      type(n4mcl_request), intent(inout) :: request
    end subroutine n4mcl_simulator
  end interface

  ! What the C interface passes on to serve.
  type :: callee
    procedure(n4mcl_simulator), pointer, nopass :: simulator => null()
    class(*), pointer :: user => null()
  end type callee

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
    type(n4mcl_options) :: chosen
    type(additions) :: added

    if (present(options)) chosen = options
    call solve(simulator, x, result, chosen, added, inequalities, equalities, lower, upper, linear, multipliers, user)
  end subroutine minimize

  recursive subroutine solve(simulator, x, result, chosen, added, inequalities, equalities, lower, upper, linear, &
                             multipliers, user, typical_sizes)
    procedure(n4mcl_simulator) :: simulator
    real(c_double), intent(inout) :: x(:)
    class(n4mcl_result), intent(inout) :: result
    class(n4mcl_options), intent(in), target :: chosen
    type(additions), intent(inout), target :: added
    integer, intent(in), optional :: inequalities, equalities
    real(c_double), intent(in), optional :: lower(:), upper(:)
    logical, intent(in), optional :: linear(0:)
    real(c_double), intent(in), optional :: multipliers(:)
    class(*), target, optional :: user
    real(c_double), intent(in), optional :: typical_sizes(:)
    type(c_problem) :: problem
    type(callee), target :: called
    real(c_double), allocatable, target :: start_copy(:), lower_copy(:), upper_copy(:), warm(:), sizes(:)
    integer(c_int), allocatable, target :: marks(:)
    integer(c_int64_t) :: n, m

    problem = c_problem(size=c_sizeof(problem), variables=size(x))
    if (present(inequalities)) problem%inequalities = inequalities
    if (present(equalities)) problem%equalities = equalities
    n = size(x)
    m = int(problem%inequalities, c_int64_t) + problem%equalities
    call lend('x', x, n, start_copy, problem%start, result)
    if (present(lower)) call lend('lower', lower, n, lower_copy, problem%lower, result)
    if (present(upper)) call lend('upper', upper, n, upper_copy, problem%upper, result)
    if (present(multipliers)) call lend('multipliers', multipliers, n + m, warm, problem%multipliers, result)
    if (present(typical_sizes)) call lend('typical_sizes', typical_sizes, n, sizes, problem%typical_sizes, result)
    if (present(linear)) call lend_marks(linear, m + 1, marks, problem%linear, result)
    if (allocated(result%message)) then
      if (chosen%verbosity > 0) call n4mclw(chosen%unit, 'n4mcl: '//result%message)
      allocate (result%c(0), result%multipliers(0), added%noise(0))
      return
    end if

    if (allocated(added%pattern_starts)) then
      problem%pattern_starts = c_loc(added%pattern_starts)
      problem%pattern_variables = c_loc(added%pattern_variables)
    end if
    called%simulator => simulator
    if (present(user)) called%user => user
    call finish(c_minimize(problem, to_c(chosen, added), c_funloc(serve), c_loc(called)), int(m), x, result, added)
  end subroutine solve

  ! The caller's arrays may be sections with a stride, so C is given copies. A fault leaves a message.
  recursive subroutine lend(name, entries, expected, copy, address, result)
    character(*), intent(in) :: name
    real(c_double), intent(in) :: entries(:)
    integer(c_int64_t), intent(in) :: expected
    real(c_double), allocatable, target, intent(out) :: copy(:)
    type(c_ptr), intent(inout) :: address
    class(n4mcl_result), intent(inout) :: result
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
    class(n4mcl_result), intent(inout) :: result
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
    class(n4mcl_result), intent(inout) :: result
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

  recursive function to_c(options, added) result(plain)
    class(n4mcl_options), intent(in), target :: options
    type(additions), intent(in) :: added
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
                      objective_weight=options%objective_weight, noise=added%stated_noise, &
                      journal=added%journal, label=added%label, earlier_journal=added%earlier_journal, &
                      threads=added%threads)
  end function to_c

  recursive subroutine serve(pending, address) bind(c, name='')
    type(c_ptr), value :: pending, address
    type(callee), pointer :: called
    type(c_request), pointer :: plain
    type(n4mcl_request) :: request
    integer(c_int), pointer, contiguous :: need(:), starts(:)
    real(c_double), pointer, contiguous :: values(:), gradients(:, :), entries(:)

    call c_f_pointer(address, called)
    call c_f_pointer(pending, plain)
    call c_f_pointer(plain%x, request%x, [plain%variables])
    call c_f_pointer(plain%need, need, [plain%functions])
    call c_f_pointer(plain%values, values, [plain%functions])
    request%indic = plain%query
    request%need(0:) => need
    request%f => values(1)
    request%c => values(2:)
    if (c_associated(plain%pattern_starts)) then
      call c_f_pointer(plain%pattern_starts, starts, [plain%functions + 1])
      call c_f_pointer(plain%gradients, entries, [starts(size(starts))])
      request%g => entries(:starts(2))
      request%a(1:size(entries) - starts(2), 1:1) => entries(starts(2) + 1:)
    else
      call c_f_pointer(plain%gradients, gradients, [plain%variables, plain%functions])
      request%g => gradients(:, 1)
      request%a => gradients(:, 2:)
    end if
    request%iterations = plain%iterations
    request%simulations = plain%simulations
    if (associated(called%user)) request%user => called%user
    call called%simulator(request)
    plain%answer = request%indic
  end subroutine serve

  recursive subroutine finish(address, constraints, x, result, added)
    type(c_ptr), intent(in) :: address
    integer, intent(in) :: constraints
    real(c_double), intent(inout) :: x(:)
    class(n4mcl_result), intent(inout) :: result
    type(additions), intent(inout) :: added
    type(c_result), pointer :: plain
    real(c_double), pointer :: entries(:)
    integer :: status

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
    added%remaining_gain = plain%remaining_gain
    added%replayed = plain%replayed
    if (c_associated(plain%x)) then
      call c_f_pointer(plain%x, entries, [size(x)])
      x = entries
      call c_f_pointer(plain%values, entries, [constraints + 1])
      result%f = entries(1)
      allocate (result%c(constraints), result%multipliers(size(x) + constraints), added%noise(0:constraints), stat=status)
      if (status == 0) then
        result%c(:) = entries(2:)
        call c_f_pointer(plain%multipliers, entries, [size(x) + constraints])
        result%multipliers(:) = entries
        call c_f_pointer(plain%noise, entries, [constraints + 1])
        added%noise(:) = entries
      end if
    else
      allocate (result%c(0), result%multipliers(0), added%noise(0), stat=status)
    end if
    if (status /= 0) result%mode = N4_MODE_OUT_OF_MEMORY
    call c_free_result(address)
  end subroutine finish

end module n4mcl_modern
