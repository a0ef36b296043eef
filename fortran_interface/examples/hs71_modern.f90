! Hock-Schittkowski 71 from Fortran 2008.
module hs71_model
  use n4mcl
  implicit none
contains
  subroutine simulate(r)
    type(n4mcl_request), intent(inout) :: r

    associate (x => r%x, s => sum(r%x(1:3)))
      r%f = x(1) * x(4) * s + x(3)
      r%c = [25 - product(x), sum(x**2) - 40]
      r%g = [x(4) * (s + x(1)), x(1) * x(4), x(1) * x(4) + 1, x(1) * s]
      r%a(:, 1) = -product(x) / x
      r%a(:, 2) = 2 * x
    end associate
  end subroutine simulate
end module hs71_model

program hs71
  use hs71_model
  implicit none
  double precision :: x(4) = [1, 5, 5, 1], lower(4) = 1, upper(4) = 5
  type(n4mcl_result) :: result

  call minimize(simulate, x, result, inequalities=1, equalities=1, lower=lower, upper=upper)
  print '(a, /, "f = ", f0.4)', result%message, result%f
  if (result%mode /= N4_MODE_CONVERGED) stop 1
end program hs71
