! The part of n4mcl.h that the module n4mcl stands on. It is not for callers.
module n4mcl_c
  use, intrinsic :: iso_c_binding
  implicit none

  type, bind(c) :: c_problem
    integer(c_size_t) :: size
    integer(c_int) :: variables, inequalities = 0, equalities = 0
    type(c_ptr) :: start = c_null_ptr, lower = c_null_ptr, upper = c_null_ptr
    type(c_ptr) :: linear = c_null_ptr, multipliers = c_null_ptr
  end type c_problem

  type, bind(c) :: c_options
    integer(c_size_t) :: size
    integer(c_int) :: method, differences, iteration_limit, simulation_limit
    real(c_double) :: time_limit, tolerance, equality_tolerance, unbounded_below
    integer(c_int) :: guard_objective, check_derivatives, iterate_period, verbosity
    type(c_funptr) :: log
    type(c_ptr) :: log_user
    integer(c_int) :: sign_search, most_cuts
    real(c_double) :: objective_weight
  end type c_options

  type, bind(c) :: c_request
    integer(c_int) :: query, answer, variables, functions
    type(c_ptr) :: x, need, values, gradients
    integer(c_int) :: iterations, simulations
  end type c_request

  type, bind(c) :: c_result
    integer(c_int) :: mode, feasible
    type(c_ptr) :: message, x, values, multipliers
    real(c_double) :: violation, residual
    integer(c_int) :: iterations, simulations, value_calls, gradient_calls
    integer(c_int) :: blamed_function, blamed_variable
  end type c_result

  interface
    type(c_ptr) function c_begin(problem, options) bind(c, name='n4mcl_begin')
      import :: c_ptr, c_problem, c_options
      implicit none
      type(c_problem), intent(in) :: problem
      type(c_options), intent(in) :: options
    end function c_begin

    type(c_ptr) function c_next(run) bind(c, name='n4mcl_next')
      import :: c_ptr
      implicit none
      type(c_ptr), value :: run
    end function c_next

    type(c_ptr) function c_end(run) bind(c, name='n4mcl_end')
      import :: c_ptr
      implicit none
      type(c_ptr), value :: run
    end function c_end

    subroutine c_free_result(result) bind(c, name='n4mcl_free_result')
      import :: c_ptr
      implicit none
      type(c_ptr), value :: result
    end subroutine c_free_result

    integer(c_size_t) function c_length(string) bind(c, name='strlen')
      import :: c_ptr, c_size_t
      implicit none
      type(c_ptr), value :: string
    end function c_length

    subroutine n4mclw(io, line)
      implicit none
      integer, intent(in) :: io
      character(*), intent(in) :: line
    end subroutine n4mclw
  end interface

contains

  ! Leaves `text` unallocated if memory has run out.
  recursive subroutine read_c_string(string, text)
    type(c_ptr), intent(in) :: string
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: length, place, status

    length = int(c_length(string))
    allocate (character(length) :: text, stat=status)
    if (status /= 0) return
    call c_f_pointer(string, letters, [length])
    do place = 1, length
      text(place:place) = letters(place)
    end do
  end subroutine read_c_string

  ! The log callback, whose user pointer is that of a unit number.
  recursive subroutine write_on_unit(line, unit) bind(c, name='')
    type(c_ptr), value :: line
    integer(c_int), intent(in) :: unit
    character(:), allocatable :: text

    call read_c_string(line, text)
    if (allocated(text)) call n4mclw(unit, text)
  end subroutine write_on_unit

end module n4mcl_c
