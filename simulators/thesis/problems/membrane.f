C     Annex 1, no. 15: Dembo's problem 7, a membrane separation process
C     in five stages. X(1..10) are concentrations and X(11..16) flows.
      SUBROUTINE SA115(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER I, J, LESS(13:19), MORE(13:19)
C     R is the inverse of the reference flow of 500.
      DOUBLE PRECISION R, T, U
      PARAMETER (R = 0.002D0)
      INCLUDE 'simulator.inc'
      DATA LESS /12, 8,  9, 1, 2, 3, 4/
      DATA MORE /11, 9, 10, 2, 3, 4, 5/
      CALL THZERO(INDIC, N, M, NEED, A)
C     The cost of each stage, and constraints 1 to 5: its separation.
      IF (VALUE(0)) F = 0D0
      IF (GRAD(0)) CALL THFILL(N, 0D0, G)
      DO 10 J = 1, 5
         T = 1.262626D0 - 1.23106D0*X(J)
         IF (VALUE(0)) F = F + T*X(11+J)
         IF (GRAD(0)) THEN
            G(J) = -1.23106D0*X(11+J)
            G(11+J) = T
         END IF
         T = (0.03475D0 - 0.00975D0*X(J))*X(J)/X(5+J)
         IF (VALUE(J)) C(J) = T + 0.975D0*X(J) - 1
         IF (GRAD(J)) THEN
            A(J,J) = (0.03475D0 - 2*0.00975D0*X(J))/X(5+J) + 0.975D0
            A(5+J,J) = -T/X(5+J)
         END IF
   10 CONTINUE
C     6 to 12: the balances between the stages.
      U = X(12)/X(11)
      T = (X(6) + (X(1) - X(6))*U)/X(7)
      IF (VALUE(6)) C(6) = T - 1
      IF (GRAD(6)) THEN
         A(1,6) = U/X(7)
         A(6,6) = (1 - U)/X(7)
         A(7,6) = -T/X(7)
         A(12,6) = (X(1) - X(6))/(X(7)*X(11))
         A(11,6) = -U*A(12,6)
      END IF
      T = (X(7) + R*((X(7) - X(1))*X(12) + X(2)*X(13)))/X(8)
      IF (VALUE(7)) C(7) = T - R*X(13) - 1
      IF (GRAD(7)) THEN
         A(1,7) = -R*X(12)/X(8)
         A(2,7) = R*X(13)/X(8)
         A(7,7) = (1 + R*X(12))/X(8)
         A(8,7) = -T/X(8)
         A(12,7) = R*(X(7) - X(1))/X(8)
         A(13,7) = R*(X(2)/X(8) - 1)
      END IF
      IF (VALUE(8)) C(8) = X(8) + X(9)
     &   + R*((X(8) - X(2))*X(13) + (X(3) - X(9))*X(14)) - 1
      IF (GRAD(8)) THEN
         A(2,8) = -R*X(13)
         A(3,8) = R*X(14)
         A(8,8) = 1 + R*X(13)
         A(9,8) = 1 - R*X(14)
         A(13,8) = R*(X(8) - X(2))
         A(14,8) = R*(X(3) - X(9))
      END IF
      U = X(3)*X(14)
      T = ((X(4) - X(8))*X(15) + (X(10) - X(9))/R)/U
      IF (VALUE(9)) C(9) = X(9)/X(3) + T - 1
      IF (GRAD(9)) THEN
         A(3,9) = -(X(9)/X(3) + T)/X(3)
         A(4,9) = X(15)/U
         A(8,9) = -X(15)/U
         A(9,9) = 1/X(3) - 1/(R*U)
         A(10,9) = 1/(R*U)
         A(14,9) = -T/X(14)
         A(15,9) = (X(4) - X(8))/U
      END IF
      U = X(4)*X(15)
      T = (X(5)*X(16) - X(10)/R)/U
      IF (VALUE(10)) C(10) = T + X(10)/X(4) + (1/R - X(16))/X(15) - 1
      IF (GRAD(10)) THEN
         A(4,10) = -(T + X(10)/X(4))/X(4)
         A(5,10) = X(16)/U
         A(10,10) = 1/X(4) - 1/(R*U)
         A(15,10) = -(T + (1/R - X(16))/X(15))/X(15)
         A(16,10) = X(5)/U - 1/X(15)
      END IF
      T = (0.9D0 - R*X(5)*X(16))/X(4)
      IF (VALUE(11)) C(11) = T + R*X(16) - 1
      IF (GRAD(11)) THEN
         A(4,11) = -T/X(4)
         A(5,11) = -R*X(16)/X(4)
         A(16,11) = R*(1 - X(5)/X(4))
      END IF
      IF (VALUE(12)) C(12) = R*(X(11) - X(12)) - 1
      IF (GRAD(12)) THEN
         A(11,12) = R
         A(12,12) = -R
      END IF
C     13 to 19: one variable does not exceed another.
      DO 20 I = 13, 19
         IF (VALUE(I)) C(I) = X(LESS(I)) - X(MORE(I))
         IF (GRAD(I)) THEN
            A(LESS(I),I) = 1D0
            A(MORE(I),I) = -1D0
         END IF
   20 CONTINUE
      END

      SUBROUTINE DA115(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      INTEGER I
      DOUBLE PRECISION START(16), LOW(16), HIGH(16)
      DATA START /0.8D0, 0.83D0, 0.85D0, 0.87D0, 0.9D0,
     &            0.1D0, 0.12D0, 0.19D0, 0.25D0, 0.29D0,
     &            512D0, 13.1D0, 71.8D0, 640D0, 650D0, 5.7D0/
      DATA LOW /4*0.1D0, 0.9D0, 1D-4, 4*0.1D0,
     &          1D0, 1D-6, 1D0, 500D0, 500D0, 1D-6/
      DATA HIGH /4*0.9D0, 1D0, 0.1D0, 4*0.9D0,
     &           1000D0, 500D0, 500D0, 1000D0, 1000D0, 500D0/
      N = 16
      MI = 19
      CALL THCOPY(N, START, X)
      CALL THCOPY(N, LOW, BINF)
      CALL THCOPY(N, HIGH, BSUP)
      DO 10 I = 12, 19
         NATURE(I) = 1
   10 CONTINUE
      END
