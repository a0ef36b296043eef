C     Annex 1, no. 9: Holzman's problem from US Steel. A linear cost and
C     four bilinear constraints, CONST(I) + SLOPE(*,I)'x plus the terms
C     COEF(K) x(FIRST(K)) x(OTHER(K)) whose OWNER(K) is I.
      SUBROUTINE SA109(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER TERMS
      PARAMETER (TERMS = 11)
      INTEGER OWNER(TERMS), FIRST(TERMS), OTHER(TERMS), I, K, P, Q
      DOUBLE PRECISION PRICE(6), CONST(4), SLOPE(6,4), COEF(TERMS)
      DOUBLE PRECISION THDOT
      INCLUDE 'simulator.inc'
      DATA PRICE /4.3D0, 31.8D0, 63.3D0, 15.8D0, 68.5D0, 4.7D0/
      DATA CONST /4.97D0, -1.88D0, -29.08D0, -78.02D0/
      DATA SLOPE /
     &    -17.1D0, -38.2D0, -204.2D0, -212.3D0, -623.4D0, -1495.5D0,
     &    -17.9D0, -36.8D0, -113.9D0, -169.7D0, -337.8D0, -1385.2D0,
     &        0D0,   273D0,      0D0,     70D0,    819D0,       0D0,
     &   -159.9D0,   311D0,      0D0,   -587D0,   -391D0,   -2198D0/
      DATA OWNER /1, 1, 1, 1, 1,  2, 2, 2, 2,  3,  4/
      DATA FIRST /1, 3, 4, 4, 5,  1, 4, 4, 5,  4,  1/
      DATA OTHER /3, 5, 5, 6, 6,  3, 5, 6, 6,  5,  6/
      DATA COEF /169D0, 3580D0, 3810D0, 18500D0, 24300D0,
     &           139D0, 2450D0, 16600D0, 17200D0,  -26000D0,  14000D0/
      IF (VALUE(0)) F = THDOT(N, PRICE, X)
      IF (GRAD(0)) CALL THCOPY(N, PRICE, G)
      DO 10 I = 1, M
         IF (VALUE(I)) C(I) = CONST(I) + THDOT(N, SLOPE(1,I), X)
         IF (GRAD(I)) CALL THCOPY(N, SLOPE(1,I), A(1,I))
   10 CONTINUE
      DO 20 K = 1, TERMS
         I = OWNER(K)
         P = FIRST(K)
         Q = OTHER(K)
         IF (VALUE(I)) C(I) = C(I) + COEF(K)*X(P)*X(Q)
         IF (GRAD(I)) THEN
            A(P,I) = A(P,I) + COEF(K)*X(Q)
            A(Q,I) = A(Q,I) + COEF(K)*X(P)
         END IF
   20 CONTINUE
      END

      SUBROUTINE DA109(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      INTEGER J
      DOUBLE PRECISION HIGH(6)
      DATA HIGH /0.31D0, 0.046D0, 0.068D0, 0.042D0, 0.028D0, 0.0134D0/
      N = 6
      MI = 4
      DO 10 J = 1, N
         BINF(J) = 0D0
         BSUP(J) = HIGH(J)
         X(J) = HIGH(J)/2
   10 CONTINUE
      NATURE(0) = 1
      END
