C     Annex 2, no. 9: Beuneu's dispatch on three nodes. X(1) and X(2)
C     are voltage angles, X(3) and X(4) the outputs of two plants.
      SUBROUTINE SA209(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
C     A line carries PEAK*sin(difference of angles - LOSS).
      DOUBLE PRECISION PEAK, LOSS, SPREAD, D
      PARAMETER (PEAK = 1000D0, LOSS = 0.25D0, SPREAD = 0.55D0)
      INCLUDE 'simulator.inc'
      CALL THZERO(INDIC, N, M, NEED, A)
      D = X(1) - X(2)
      IF (VALUE(0))
     &   F = 3*X(3) + 1D-6*X(3)**3 + 2*X(4) + 2D-6/3*X(4)**3
      IF (GRAD(0)) THEN
         CALL THFILL(2, 0D0, G)
         G(3) = 3 + 3D-6*X(3)**2
         G(4) = 2 + 2D-6*X(4)**2
      END IF
C     The node without a plant receives at least its demand.
      IF (VALUE(1))
     &   C(1) = PEAK*(SIN(X(2) - LOSS) - SIN(D + LOSS)) + 1294.8D0
      IF (GRAD(1)) THEN
         A(1,1) = -PEAK*COS(D + LOSS)
         A(2,1) = PEAK*COS(X(2) - LOSS) - A(1,1)
      END IF
      IF (VALUE(2)) C(2) = D - SPREAD
      IF (GRAD(2)) THEN
         A(1,2) = 1D0
         A(2,2) = -1D0
      END IF
      IF (VALUE(3)) C(3) = -D - SPREAD
      IF (GRAD(3)) THEN
         A(1,3) = -1D0
         A(2,3) = 1D0
      END IF
C     The balances at the two plants.
      IF (VALUE(4)) C(4) = PEAK*(SIN(X(1) + LOSS) + SIN(X(2) + LOSS))
     &   - 894.8D0 + X(3)
      IF (GRAD(4)) THEN
         A(1,4) = PEAK*COS(X(1) + LOSS)
         A(2,4) = PEAK*COS(X(2) + LOSS)
         A(3,4) = 1D0
      END IF
      IF (VALUE(5)) C(5) = PEAK*(SIN(X(1) - LOSS) + SIN(D - LOSS))
     &   + 894.8D0 - X(4)
      IF (GRAD(5)) THEN
         A(2,5) = -PEAK*COS(D - LOSS)
         A(1,5) = PEAK*COS(X(1) - LOSS) - A(2,5)
         A(4,5) = -1D0
      END IF
      END

      SUBROUTINE DA209(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      N = 4
      MI = 3
      ME = 2
      CALL THFILL(N, 0D0, X)
      CALL THBOX(2, -1D0, 1D0, BINF, BSUP)
      CALL THBOX(2, 0D0, 1200D0, BINF(3), BSUP(3))
      NATURE(2) = 1
      NATURE(3) = 1
      END
