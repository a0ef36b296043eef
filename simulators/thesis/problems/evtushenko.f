C     Annex 2, no. 3: Evtushenko's quadratic on a simplex.
      SUBROUTINE SA203(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      DOUBLE PRECISION S, D
      INCLUDE 'simulator.inc'
      S = X(1) + 3*X(2) + X(3)
      D = X(1) - X(2)
      IF (VALUE(0)) F = S**2 + 4*D**2
      IF (GRAD(0)) THEN
         G(1) = 2*S + 8*D
         G(2) = 6*S - 8*D
         G(3) = 2*S
      END IF
      IF (VALUE(1)) C(1) = X(1)**3 - 6*X(2) - 4*X(3) + 3
      IF (GRAD(1)) THEN
         A(1,1) = 3*X(1)**2
         A(2,1) = -6D0
         A(3,1) = -4D0
      END IF
      IF (VALUE(2)) C(2) = 1 - X(1) - X(2) - X(3)
      IF (GRAD(2)) CALL THFILL(N, -1D0, A(1,2))
      END

      SUBROUTINE DA203(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      N = 3
      MI = 1
      ME = 1
      X(1) = 0.1D0
      X(2) = 0.7D0
      X(3) = 0.3D0
      CALL THBOX(N, 0D0, 10D0, BINF, BSUP)
      NATURE(2) = 1
      END
