! The module n4mcl, on the point of the unit disc nearest to a target: for (3, 4), f = 16.
module disc_model
  use n4mcl
  implicit none

  type :: disc
    double precision :: target(2) = [3, 4]
    integer :: calls = 0, iterates = 0, stop_at = -1
    logical :: nests = .false.
  end type disc

contains

  subroutine check(holds, claim)
    logical, intent(in) :: holds
    character(*), intent(in) :: claim

    if (holds) return
    print '(2a)', 'FAILED: ', claim
    error stop 1
  end subroutine check

  ! The second constraint, if there is one, is the linear x2 - x1 - 0.2.
  recursive subroutine simulate(r)
    type(n4mcl_request), intent(inout) :: r

    select type (model => r%user)
    type is (disc)
      if (r%indic == N4_QUERY_ITERATE) then
        model%iterates = model%iterates + 1
        return
      end if
      model%calls = model%calls + 1
      if (model%nests) call solve_inner_problem()
      if (r%need(0) /= 0) r%f = sum((r%x - model%target)**2)
      if (r%need(0) /= 0) r%g = 2 * (r%x - model%target)
      if (size(r%c) >= 1) r%c(1) = sum(r%x**2) - 1
      if (size(r%c) >= 1) r%a(:, 1) = 2 * r%x
      if (size(r%c) == 2) r%c(2) = r%x(2) - r%x(1) - 0.2d0
      if (size(r%c) == 2) r%a(:, 2) = [-1, 1]
      if (model%calls == model%stop_at) r%indic = N4_ANSWER_STOP
    end select
  end subroutine simulate

  subroutine solve_inner_problem()
    type(disc) :: inner
    type(n4mcl_result) :: result
    double precision :: x(2)

    x = 0
    call minimize(simulate, x, result, user=inner)
    call check(result%mode == N4_MODE_CONVERGED .and. size(result%c) == 0, 'an unconstrained, nested run')
    call check(all(abs(x - inner%target) < 1d-4), 'its solution')
  end subroutine solve_inner_problem

  subroutine old_simulator(indic, n, m, need, x, f, c, g, a, izs, rzs, dzs)
    integer :: indic, n, m, need(0:m), izs(*)
    real :: rzs(*)
    double precision :: x(n), f, c(m), g(n), a(n, m), dzs(2)

    f = sum((x - dzs)**2)
    g = 2 * (x - dzs)
    c(1) = sum(x**2) - 1
    a(:, 1) = 2 * x
  end subroutine old_simulator

end module disc_model

program module_test
  use disc_model
  implicit none
  double precision, parameter :: start(2) = [-2, 1]

  call both_methods_solve_with_every_argument()
  call options_reach_the_run()
  call bad_arguments_are_named()
  call old_entries_take_the_same_steps()

contains

  subroutine both_methods_solve_with_every_argument()
    type(disc) :: model
    type(n4mcl_result) :: result, warm
    double precision :: rows(2, 2)
    integer :: method

    do method = N4_METHOD_CURVED, N4_METHOD_LINEARISED
      model = disc(nests=method == N4_METHOD_CURVED)
      rows(1, :) = start
      rows(2, :) = 7
      call minimize(simulate, rows(1, :), result, inequalities=1, equalities=1, lower=-rows(2, :), &
                    upper=rows(2, :), linear=[.false., .false., .true.], user=model, &
                    options=n4mcl_options(method=method, iterate_period=1))
      call check(result%mode == N4_MODE_CONVERGED .and. result%feasible, result%message)
      call check(abs(result%f - 16) < 1d-4 .and. result%c(1) <= 0, 'the values')
      call check(all(abs(rows(1, :) - [0.6d0, 0.8d0]) < 1d-4) .and. all(rows(2, :) > 6), 'a strided x')
      call check(size(result%multipliers) == 4 .and. abs(result%multipliers(3) - 4) < 1d-2, 'the multipliers')
      call check(result%simulations == model%calls .and. result%iterations == model%iterates, 'the counts')
      call minimize(simulate, rows(1, :), warm, inequalities=1, equalities=1, multipliers=result%multipliers, &
                    user=model, options=n4mcl_options(method=method))
      call check(warm%mode == N4_MODE_CONVERGED, 'a warm start')
    end do
  end subroutine both_methods_solve_with_every_argument

  function solved(options, stop_at) result(result)
    type(n4mcl_options), intent(in) :: options
    integer, intent(in), optional :: stop_at
    type(n4mcl_result) :: result
    type(disc) :: model
    double precision :: x(2)

    x = start
    if (present(stop_at)) model%stop_at = stop_at
    call minimize(simulate, x, result, inequalities=1, user=model, options=options)
  end function solved

  subroutine expect(options, mode, words)
    type(n4mcl_options), intent(in) :: options
    integer, intent(in) :: mode
    character(*), intent(in) :: words
    type(n4mcl_result) :: result

    result = solved(options)
    call check(result%mode == mode .and. index(result%message, words) > 0, words//': '//result%message)
  end subroutine expect

  ! Between them these show that the members of the C struct are in their places.
  subroutine options_reach_the_run()
    type(n4mcl_result) :: result
    integer :: unit, lines, status

    call expect(n4mcl_options(method=5), N4_MODE_BAD_CALL, 'method = 5')
    call expect(n4mcl_options(differences=5), N4_MODE_BAD_CALL, 'differences = 5')
    call expect(n4mcl_options(iteration_limit=1), N4_MODE_ITERATION_LIMIT, '')
    call expect(n4mcl_options(simulation_limit=1), N4_MODE_SIMULATION_LIMIT, '')
    call expect(n4mcl_options(time_limit=1d-12), N4_MODE_TIME_LIMIT, '')
    call expect(n4mcl_options(tolerance=-1), N4_MODE_BAD_CALL, '= -1')
    call expect(n4mcl_options(equality_tolerance=-1), N4_MODE_BAD_CALL, '= -1')
    call expect(n4mcl_options(unbounded_below=100), N4_MODE_UNBOUNDED, '')
    call expect(n4mcl_options(most_cuts=-1), N4_MODE_BAD_CALL, 'most_cuts = -1')
    call expect(n4mcl_options(objective_weight=2), N4_MODE_BAD_CALL, 'objective_weight = 2')
    result = solved(n4mcl_options(), stop_at=4)
    call check(result%mode == N4_MODE_STOPPED .and. result%simulations == 4, 'a stop')

    open (newunit=unit, status='scratch')
    result = solved(n4mcl_options(verbosity=3, unit=unit))
    rewind (unit)
    do lines = 0, 1000
      read (unit, *, iostat=status)
      if (status /= 0) exit
    end do
    close (unit)
    call check(lines > result%iterations, 'the log on a unit')
  end subroutine options_reach_the_run

  subroutine bad_arguments_are_named()
    type(n4mcl_result) :: result
    double precision :: x(2)

    x = start
    call minimize(simulate, x, result, lower=[0d0])
    call check(result%message == 'lower has 1 entries, not 2', result%message)
    call minimize(simulate, x, result, inequalities=1, linear=[.true.])
    call check(result%message == 'linear has 1 entries, not 2', result%message)
    call minimize(simulate, x, result, inequalities=1, multipliers=x)
    call check(result%message == 'multipliers has 2 entries, not 3', result%message)
    call check(result%mode == N4_MODE_BAD_CALL .and. size(result%c) == 0, 'the result of a bad call')
    call minimize(simulate, x(1:0), result)
    call check(index(result%message, '= 0') > 0, result%message)
    call minimize(simulate, x, result, equalities=-1)
    call check(index(result%message, '= -1') > 0 .and. size(result%multipliers) == 0, result%message)
  end subroutine bad_arguments_are_named

  subroutine old_entries_take_the_same_steps()
    type(n4mcl_result) :: result
    integer :: mode, niter, nsim, iz(N4_NIZ), izs(1)
    real :: rzs(1)
    double precision :: x(2), f, c(1), dual(3), dz(N4_NDZ), dzs(2)

    result = solved(n4mcl_options())
    x = start
    dzs = [3, 4]
    mode = N4_USE_DEFAULTS
    niter = 100
    nsim = 1000
    call n4mcl1(old_simulator, 2, 1, 0, x, f, c, dual, p0=0d0, eps=0d0, epsh=0d0, imp=0, io=6, mode=mode, &
                niter=niter, nsim=nsim, binf=[-1d20, -1d20], bsup=[1d20, 1d20], nature=[0, 0], iz=iz, &
                niz=N4_NIZ, dz=dz, ndz=N4_NDZ, izs=izs, rzs=rzs, dzs=dzs)
    call check(mode == result%mode .and. nsim == result%simulations .and. abs(f - result%f) <= 0, 'n4mcl1')
    call check(iz(N4_IZ_VALUE_CALLS) == result%value_calls .and. &
               iz(N4_IZ_GRADIENT_CALLS) == result%gradient_calls .and. &
               iz(N4_IZ_BLAMED_VARIABLE) == result%blamed_variable .and. &
               abs(dz(N4_DZ_RESIDUAL) - result%residual) <= 0, 'the report')
  end subroutine old_entries_take_the_same_steps

end program module_test
