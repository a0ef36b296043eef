C     Colville's problems 1 and 2, from Shell: a cubic programme and its
C     dual, with the same data. Their optima are equal and opposite.
      BLOCK DATA THSHBD
      INCLUDE 'shell.inc'
      DATA E /-15D0, -27D0, -36D0, -18D0, -12D0/
      DATA Q / 30D0, -20D0, -10D0,  32D0, -10D0,
     &        -20D0,  39D0,  -6D0, -31D0,  32D0,
     &        -10D0,  -6D0,  10D0,  -6D0, -10D0,
     &         32D0, -31D0,  -6D0,  39D0, -20D0,
     &        -10D0,  32D0, -10D0, -20D0,  30D0/
      DATA D /4D0, 8D0, 10D0, 6D0, 2D0/
      DATA B /-40D0, -2D0, -0.25D0, -4D0, -4D0, -1D0, -40D0, -60D0,
     &        5D0, 1D0/
      DATA R / -16D0,  2D0,  0D0,   1D0,    0D0,
     &           0D0, -2D0,  0D0, 0.4D0,    2D0,
     &        -3.5D0,  0D0,  2D0,   0D0,    0D0,
     &           0D0, -2D0,  0D0,  -4D0,   -1D0,
     &           0D0, -9D0, -2D0,   1D0, -2.8D0,
     &           2D0,  0D0, -4D0,   0D0,    0D0,
     &          -1D0, -1D0, -1D0,  -1D0,   -1D0,
     &          -1D0, -2D0, -3D0,  -2D0,   -1D0,
     &           1D0,  2D0,  3D0,   4D0,    5D0,
     &           1D0,  1D0,  1D0,   1D0,    1D0/
      END

C     Annex 1, no. 1, the primal:
C     minimise E'x + x'Qx + sum D(j) x(j)**3 subject to R'x >= B.
      SUBROUTINE SA101(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER I, J
      DOUBLE PRECISION THDOT
      INCLUDE 'shell.inc'
      INCLUDE 'simulator.inc'
      IF (VALUE(0)) F = 0D0
      DO 10 J = 1, 5
         IF (VALUE(0))
     &      F = F + X(J)*(E(J) + THDOT(5, Q(1,J), X) + D(J)*X(J)**2)
         IF (GRAD(0))
     &      G(J) = E(J) + 2*THDOT(5, Q(1,J), X) + 3*D(J)*X(J)**2
   10 CONTINUE
      DO 30 I = 1, 10
         IF (VALUE(I)) C(I) = B(I) - THDOT(5, R(1,I), X)
         DO 20 J = 1, 5
            IF (GRAD(I)) A(J,I) = -R(J,I)
   20    CONTINUE
   30 CONTINUE
      END

      SUBROUTINE DA101(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      INTEGER I
      N = 5
      MI = 10
      CALL THFILL(N, 0D0, X)
      X(5) = 1D0
      CALL THBOX(N, 0D0, 20D0, BINF, BSUP)
      DO 10 I = 1, MI
         NATURE(I) = 1
   10 CONTINUE
      END

C     Annex 1, no. 2, the dual, in y = X(1..5) and u = X(6..15):
C     minimise y'Qy + 2 sum D(j) y(j)**3 - B'u
C     subject to (Ru)(j) <= E(j) + 2 (Qy)(j) + 3 D(j) y(j)**2.
      SUBROUTINE SA102(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER I, J
      DOUBLE PRECISION THDOT, QY
      INCLUDE 'shell.inc'
      INCLUDE 'simulator.inc'
      IF (VALUE(0)) F = -THDOT(10, B, X(6))
      DO 10 I = 1, 10
         IF (GRAD(0)) G(5+I) = -B(I)
   10 CONTINUE
      DO 50 J = 1, 5
         QY = THDOT(5, Q(1,J), X)
         IF (VALUE(0)) F = F + X(J)*QY + 2*D(J)*X(J)**3
         IF (GRAD(0)) G(J) = 2*QY + 6*D(J)*X(J)**2
         IF (VALUE(J)) THEN
            C(J) = -E(J) - 2*QY - 3*D(J)*X(J)**2
            DO 20 I = 1, 10
               C(J) = C(J) + R(J,I)*X(5+I)
   20       CONTINUE
         END IF
         IF (GRAD(J)) THEN
            DO 30 I = 1, 5
               A(I,J) = -2*Q(I,J)
   30       CONTINUE
            A(J,J) = A(J,J) - 6*D(J)*X(J)
            DO 40 I = 1, 10
               A(5+I,J) = R(J,I)
   40       CONTINUE
         END IF
   50 CONTINUE
      END

      SUBROUTINE DA102(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      N = 15
      MI = 5
      CALL THFILL(N, 1D-3, X)
      X(12) = 20D0
      X(13) = 20D0
      CALL THBOX(N, 0D0, 20D0, BINF, BSUP)
      END
