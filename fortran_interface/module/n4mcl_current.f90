! The subroutine minimize and its types as programs are compiled against them today. Callers use the module n4mcl.
!
! A Fortran type is laid out in the caller's binary, and so is the list of optional arguments. Those of a release are
! therefore never changed: they are extended here, and the library goes on serving both.
module n4mcl_current
  use, intrinsic :: iso_c_binding, only: c_double
  use n4mcl_modern, only: first_options => n4mcl_options, first_result => n4mcl_result, additions, solve
  use n4mcl_modern, only: n4mcl_request, n4mcl_simulator, N4_METHOD_CURVED, N4_METHOD_LINEARISED
  implicit none
  private
  public :: minimize, n4mcl_options, n4mcl_request, n4mcl_result, n4mcl_simulator
  public :: N4_METHOD_CURVED, N4_METHOD_LINEARISED

  type, extends(first_options) :: n4mcl_options
    real(c_double) :: noise = 0
  end type n4mcl_options

  type, extends(first_result) :: n4mcl_result
    real(c_double), allocatable :: noise(:)  ! From 0, one a function.
    real(c_double) :: remaining_gain = -1
  end type n4mcl_result

contains

  recursive subroutine minimize(simulator, x, result, inequalities, equalities, lower, upper, linear, &
                                multipliers, options, user, typical_sizes)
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
    type(n4mcl_options) :: chosen
    type(additions) :: added

    if (present(options)) chosen = options
    added%stated_noise = chosen%noise
    call solve(simulator, x, result, chosen, added, inequalities, equalities, lower, upper, linear, multipliers, &
               user, typical_sizes)
    call move_alloc(added%noise, result%noise)
    result%remaining_gain = added%remaining_gain
  end subroutine minimize

end module n4mcl_current
