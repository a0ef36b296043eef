C     Annex 1, no. 8: Barnes's fitted surface. The objective is
C     sum P(i,j) x1**i x2**j + POLE/(x2 + 1) + GROWTH exp(RATE x1 x2).
      SUBROUTINE SA108(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER I, J
      DOUBLE PRECISION P(0:4,0:4), POLE, GROWTH, RATE, W
      PARAMETER (POLE = 28.1064434908D0, GROWTH = 2.8673112392D0,
     &           RATE = 5D-4)
C     Horner's rule: ROW is the polynomial in x1 that multiplies x2**j,
C     S the whole sum; ROW1, S1 and S2 are their derivatives.
      DOUBLE PRECISION ROW, ROW1, S, S1, S2
      INCLUDE 'simulator.inc'
      DATA P /-75.1963666677D0, 3.8112755343D0, -0.1269366345D0,
     &           2.0567665D-3, -1.0345D-5,
     &        6.8306567613D0, -3.02344793D-2, 1.2813448D-3,
     &           -3.52559D-5, 2.266D-7,
     &        -0.2564581253D0, -3.405462D-4, 5.2375D-6, 6.3D-9, 0D0,
     &        3.460403D-3, 1.6638D-6, 0D0, -7D-10, 0D0,
     &        -1.35139D-5, 4*0D0/
      IF (VALUE(0) .OR. GRAD(0)) THEN
         S = 0D0
         S1 = 0D0
         S2 = 0D0
         DO 20 J = 4, 0, -1
            ROW = 0D0
            ROW1 = 0D0
            DO 10 I = 4, 0, -1
               ROW1 = ROW1*X(1) + ROW
               ROW = ROW*X(1) + P(I,J)
   10       CONTINUE
            S2 = S2*X(2) + S
            S1 = S1*X(2) + ROW1
            S = S*X(2) + ROW
   20    CONTINUE
         W = GROWTH*EXP(RATE*X(1)*X(2))
         IF (VALUE(0)) F = S + POLE/(X(2) + 1) + W
         IF (GRAD(0)) THEN
            G(1) = S1 + RATE*X(2)*W
            G(2) = S2 - POLE/(X(2) + 1)**2 + RATE*X(1)*W
         END IF
      END IF
      IF (VALUE(1)) C(1) = 700 - X(1)*X(2)
      IF (GRAD(1)) THEN
         A(1,1) = -X(2)
         A(2,1) = -X(1)
      END IF
      IF (VALUE(2)) C(2) = X(1)**2/125 - X(2)
      IF (GRAD(2)) THEN
         A(1,2) = 2*X(1)/125
         A(2,2) = -1D0
      END IF
      IF (VALUE(3)) C(3) = 5*(X(1) - 55) - (X(2) - 50)**2
      IF (GRAD(3)) THEN
         A(1,3) = 5D0
         A(2,3) = -2*(X(2) - 50)
      END IF
      END

      SUBROUTINE DA108(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      N = 2
      MI = 3
      X(1) = 31D0
      X(2) = 48D0
      CALL THFILL(N, 0D0, BINF)
      BSUP(1) = 75D0
      BSUP(2) = 65D0
      END
