C     Annex 2, no. 6: the problem of Betts, Miele and others.
      SUBROUTINE SA206(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INCLUDE 'simulator.inc'
      CALL THZERO(INDIC, N, M, NEED, A)
      IF (VALUE(0)) F = (X(1) - 1)**2 + (X(1) - X(2))**2
     &   + (X(3) - 1)**2 + (X(4) - 1)**4 + (X(5) - 1)**6
      IF (GRAD(0)) THEN
         G(1) = 2*(X(1) - 1) + 2*(X(1) - X(2))
         G(2) = -2*(X(1) - X(2))
         G(3) = 2*(X(3) - 1)
         G(4) = 4*(X(4) - 1)**3
         G(5) = 6*(X(5) - 1)**5
      END IF
      IF (VALUE(1)) C(1) = X(1)**2*X(4) + SIN(X(4) - X(5)) - 2*SQRT(2D0)
      IF (GRAD(1)) THEN
         A(1,1) = 2*X(1)*X(4)
         A(5,1) = -COS(X(4) - X(5))
         A(4,1) = X(1)**2 - A(5,1)
      END IF
      IF (VALUE(2)) C(2) = X(2) + X(3)**4*X(4)**2 - 8 - SQRT(2D0)
      IF (GRAD(2)) THEN
         A(2,2) = 1D0
         A(3,2) = 4*X(3)**3*X(4)**2
         A(4,2) = 2*X(3)**4*X(4)
      END IF
      END

      SUBROUTINE DA206(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      N = 5
      ME = 2
      CALL THFILL(N, 2D0, X)
      CALL THBOX(N, -10D0, 10D0, BINF, BSUP)
      END
