C     Annex 1, no. 13: Wong's second problem, which is convex.
      SUBROUTINE SA113(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER J
C     Variables 3 to 10 enter the objective as WEIGHT*(x - CENTRE)**2.
      DOUBLE PRECISION WEIGHT(3:10), CENTRE(3:10)
      INCLUDE 'simulator.inc'
      DATA WEIGHT / 1D0, 4D0, 1D0, 2D0, 5D0,  7D0,  2D0, 1D0/
      DATA CENTRE /10D0, 5D0, 3D0, 1D0, 0D0, 11D0, 10D0, 7D0/
      CALL THZERO(INDIC, N, M, NEED, A)
      IF (VALUE(0))
     &   F = X(1)**2 + X(2)**2 + X(1)*X(2) - 14*X(1) - 16*X(2) + 45
      IF (GRAD(0)) THEN
         G(1) = 2*X(1) + X(2) - 14
         G(2) = 2*X(2) + X(1) - 16
      END IF
      DO 10 J = 3, 10
         IF (VALUE(0)) F = F + WEIGHT(J)*(X(J) - CENTRE(J))**2
         IF (GRAD(0)) G(J) = 2*WEIGHT(J)*(X(J) - CENTRE(J))
   10 CONTINUE
      IF (VALUE(1)) C(1) = 3*(X(1) - 2)**2 + 4*(X(2) - 3)**2
     &   + 2*X(3)**2 - 7*X(4) - 120
      IF (GRAD(1)) THEN
         A(1,1) = 6*(X(1) - 2)
         A(2,1) = 8*(X(2) - 3)
         A(3,1) = 4*X(3)
         A(4,1) = -7D0
      END IF
      IF (VALUE(2))
     &   C(2) = 5*X(1)**2 + 8*X(2) + (X(3) - 6)**2 - 2*X(4) - 40
      IF (GRAD(2)) THEN
         A(1,2) = 10*X(1)
         A(2,2) = 8D0
         A(3,2) = 2*(X(3) - 6)
         A(4,2) = -2D0
      END IF
      IF (VALUE(3)) C(3) = (X(1) - 8)**2/2 + 2*(X(2) - 4)**2
     &   + 3*X(5)**2 - X(6) - 30
      IF (GRAD(3)) THEN
         A(1,3) = X(1) - 8
         A(2,3) = 4*(X(2) - 4)
         A(5,3) = 6*X(5)
         A(6,3) = -1D0
      END IF
      IF (VALUE(4)) C(4) = X(1)**2 + 2*(X(2) - 2)**2 - 2*X(1)*X(2)
     &   + 14*X(5) - 6*X(6)
      IF (GRAD(4)) THEN
         A(1,4) = 2*(X(1) - X(2))
         A(2,4) = 4*(X(2) - 2) - 2*X(1)
         A(5,4) = 14D0
         A(6,4) = -6D0
      END IF
      IF (VALUE(5)) C(5) = 4*X(1) + 5*X(2) - 3*X(7) + 9*X(8) - 105
      IF (GRAD(5)) THEN
         A(1,5) = 4D0
         A(2,5) = 5D0
         A(7,5) = -3D0
         A(8,5) = 9D0
      END IF
      IF (VALUE(6)) C(6) = 10*X(1) - 8*X(2) - 17*X(7) + 2*X(8)
      IF (GRAD(6)) THEN
         A(1,6) = 10D0
         A(2,6) = -8D0
         A(7,6) = -17D0
         A(8,6) = 2D0
      END IF
      IF (VALUE(7)) C(7) = -3*X(1) + 6*X(2) + 12*(X(9) - 8)**2 - 7*X(10)
      IF (GRAD(7)) THEN
         A(1,7) = -3D0
         A(2,7) = 6D0
         A(9,7) = 24*(X(9) - 8)
         A(10,7) = -7D0
      END IF
      IF (VALUE(8)) C(8) = -8*X(1) + 2*X(2) + 5*X(9) - 2*X(10) - 12
      IF (GRAD(8)) THEN
         A(1,8) = -8D0
         A(2,8) = 2D0
         A(9,8) = 5D0
         A(10,8) = -2D0
      END IF
      END

      SUBROUTINE DA113(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      DOUBLE PRECISION START(10)
      DATA START /2D0, 3D0, 5D0, 5D0, 1D0, 2D0, 7D0, 3D0, 6D0, 10D0/
      N = 10
      MI = 8
      CALL THCOPY(N, START, X)
      CALL THBOX(N, -10D0, 10D0, BINF, BSUP)
      NATURE(5) = 1
      NATURE(6) = 1
      NATURE(8) = 1
      END
