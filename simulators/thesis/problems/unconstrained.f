C     The four problems of Annex 1 that have bounds at most.

C     Annex 1, no. 4: Wood's function.
      SUBROUTINE SA104(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      DOUBLE PRECISION U, V
      INCLUDE 'simulator.inc'
      U = X(2) - X(1)**2
      V = X(4) - X(3)**2
      IF (VALUE(0)) F = 100*U**2 + (1 - X(1))**2 + 90*V**2
     &   + (1 - X(3))**2 + 10.1D0*((X(2) - 1)**2 + (X(4) - 1)**2)
     &   + 19.8D0*(X(2) - 1)*(X(4) - 1)
      IF (GRAD(0)) THEN
         G(1) = -400*X(1)*U - 2*(1 - X(1))
         G(2) = 200*U + 20.2D0*(X(2) - 1) + 19.8D0*(X(4) - 1)
         G(3) = -360*X(3)*V - 2*(1 - X(3))
         G(4) = 180*V + 20.2D0*(X(4) - 1) + 19.8D0*(X(2) - 1)
      END IF
      END

      SUBROUTINE DA104(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      DOUBLE PRECISION START(4)
      DATA START /-3D0, -1D0, -3D0, -1D0/
      N = 4
      CALL THCOPY(N, START, X)
      CALL THBOX(N, -10D0, 10D0, BINF, BSUP)
      END

C     Annex 1, no. 7: Rosenbrock's valley.
      SUBROUTINE SA107(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INCLUDE 'simulator.inc'
      IF (VALUE(0)) F = 100*(X(2) - X(1)**2)**2 + (1 - X(1))**2
      IF (GRAD(0)) THEN
         G(2) = 200*(X(2) - X(1)**2)
         G(1) = -2*X(1)*G(2) - 2*(1 - X(1))
      END IF
      END

      SUBROUTINE DA107(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      N = 2
      X(1) = -1.2D0
      X(2) = 1D0
      END

C     Annex 1, no. 10: Himmelblau's problem 25, a separable quadratic.
      SUBROUTINE SA110(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INCLUDE 'simulator.inc'
      IF (VALUE(0)) F = 4*(X(1) - 5)**2 + (X(2) - 6)**2
      IF (GRAD(0)) THEN
         G(1) = 8*(X(1) - 5)
         G(2) = 2*(X(2) - 6)
      END IF
      END

      SUBROUTINE DA110(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      N = 2
      X(1) = 8D0
      X(2) = 9D0
      CALL THBOX(N, 0D0, 10D0, BINF, BSUP)
      END

C     Annex 1, no. 11: Powell's function, singular at its minimum.
      SUBROUTINE SA111(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      DOUBLE PRECISION P, Q, R, S
      INCLUDE 'simulator.inc'
      P = X(1) + 10*X(2)
      Q = X(3) - X(4)
      R = X(2) - 2*X(3)
      S = X(1) - X(4)
      IF (VALUE(0)) F = P**2 + 5*Q**2 + R**4 + 10*S**4
      IF (GRAD(0)) THEN
         G(1) = 2*P + 40*S**3
         G(2) = 20*P + 4*R**3
         G(3) = 10*Q - 8*R**3
         G(4) = -10*Q - 40*S**3
      END IF
      END

      SUBROUTINE DA111(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      DOUBLE PRECISION START(4)
      DATA START /3D0, -1D0, 0D0, 1D0/
      N = 4
      CALL THCOPY(N, START, X)
      CALL THBOX(N, -10D0, 10D0, BINF, BSUP)
      END
