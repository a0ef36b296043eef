C     Annex 2, no. 4: Bartholomew-Biggs's cubic on a sphere.
      SUBROUTINE SA204(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER J
      DOUBLE PRECISION S, P, THDOT
      INCLUDE 'simulator.inc'
      S = X(1) + X(2) + X(3)
      P = X(1)*X(2)*X(3)*X(4)
      IF (VALUE(0)) F = X(1)*X(4)*S + X(3)
      IF (GRAD(0)) THEN
         G(1) = X(4)*(S + X(1))
         G(2) = X(1)*X(4)
         G(3) = G(2) + 1
         G(4) = X(1)*S
      END IF
      IF (VALUE(1)) C(1) = 25 - P
      IF (VALUE(2)) C(2) = THDOT(N, X, X) - 40
C     The bounds keep every variable away from zero.
      DO 10 J = 1, N
         IF (GRAD(1)) A(J,1) = -P/X(J)
         IF (GRAD(2)) A(J,2) = 2*X(J)
   10 CONTINUE
      END

      SUBROUTINE DA204(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      DOUBLE PRECISION START(4)
      DATA START /1D0, 5D0, 5D0, 2D0/
      N = 4
      MI = 1
      ME = 1
      CALL THCOPY(N, START, X)
      CALL THBOX(N, 1D0, 5D0, BINF, BSUP)
      END
