C     Annex 1, no. 14: the smallest triangle that holds two unit discs.
C     The corners are (0, 0), (X(1), 0) and (X(2), X(3)); the centres
C     are (X(4), X(5)) and (X(6), X(7)). F is twice the area.
      SUBROUTINE SA114(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER I, K
      DOUBLE PRECISION LEFT, RIGHT, RUN, DIST
      INCLUDE 'simulator.inc'
C     A sloping side of no length has no direction.
      RUN = X(2) - X(1)
      LEFT = SQRT(X(2)**2 + X(3)**2)
      RIGHT = SQRT(RUN**2 + X(3)**2)
      IF (MIN(LEFT, RIGHT) .LE. 0D0) THEN
         INDIC = -1
         RETURN
      END IF
      CALL THZERO(INDIC, N, M, NEED, A)
      IF (VALUE(0)) F = X(1)*X(3)
      IF (GRAD(0)) THEN
         CALL THFILL(N, 0D0, G)
         G(1) = X(3)
         G(3) = X(1)
      END IF
C     The discs do not overlap.
      IF (VALUE(1)) C(1) = 4 - (X(4) - X(6))**2 - (X(5) - X(7))**2
      IF (GRAD(1)) THEN
         A(6,1) = 2*(X(4) - X(6))
         A(7,1) = 2*(X(5) - X(7))
         A(4,1) = -A(6,1)
         A(5,1) = -A(7,1)
      END IF
C     Each centre is at least 1 from the left side and from the right.
      DO 10 K = 4, 6, 2
         I = K - 2
         DIST = (X(3)*X(K) - X(2)*X(K+1))/LEFT
         IF (VALUE(I)) C(I) = 1 - DIST
         IF (GRAD(I)) THEN
            A(2,I) = (DIST*X(2)/LEFT + X(K+1))/LEFT
            A(3,I) = (DIST*X(3)/LEFT - X(K))/LEFT
            A(K,I) = -X(3)/LEFT
            A(K+1,I) = X(2)/LEFT
         END IF
         I = K - 1
         DIST = (X(3)*(X(1) - X(K)) + RUN*X(K+1))/RIGHT
         IF (VALUE(I)) C(I) = 1 - DIST
         IF (GRAD(I)) THEN
            A(2,I) = (DIST*RUN/RIGHT - X(K+1))/RIGHT
            A(1,I) = -A(2,I) - X(3)/RIGHT
            A(3,I) = (DIST*X(3)/RIGHT - X(1) + X(K))/RIGHT
            A(K,I) = X(3)/RIGHT
            A(K+1,I) = -RUN/RIGHT
         END IF
   10 CONTINUE
      END

      SUBROUTINE DA114(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      DOUBLE PRECISION START(7), LOW(7)
      DATA START /3D0,   0D0, 2D0, -1.5D0, 1.5D0,   5D0, 1D0/
      DATA LOW   /0D0, -10D0, 0D0,  -10D0,   1D0, -10D0, 1D0/
      N = 7
      MI = 5
      CALL THCOPY(N, START, X)
      CALL THCOPY(N, LOW, BINF)
      CALL THFILL(N, 10D0, BSUP)
      END
