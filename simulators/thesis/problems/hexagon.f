C     Annex 1, no. 5: Pearson's largest hexagon of unit diameter.
C     Two corners are (0, 0) and (0, X(1)); corner K = 1..4 of the
C     others is (X(2K), X(2K+1)).
      SUBROUTINE SA105(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER I, K, L
      INCLUDE 'simulator.inc'
      CALL THZERO(INDIC, N, M, NEED, A)
C     The area, negated, as a fan of triangles from the origin.
      IF (VALUE(0)) F = -(X(1)*X(2) + X(3)*X(4) - X(2)*X(5) + X(5)*X(6)
     &   - X(4)*X(7) + X(7)*X(8) - X(6)*X(9))/2
      IF (GRAD(0)) THEN
         G(1) = -X(2)/2
         G(2) = (X(5) - X(1))/2
         G(3) = -X(4)/2
         G(4) = (X(7) - X(3))/2
         G(5) = (X(2) - X(6))/2
         G(6) = (X(9) - X(5))/2
         G(7) = (X(4) - X(8))/2
         G(8) = -X(7)/2
         G(9) = X(6)/2
      END IF
C     Constraints 1 to 8: the distances from the first two corners.
      DO 10 K = 2, 8, 2
         I = K/2
         IF (VALUE(I)) C(I) = X(K)**2 + X(K+1)**2 - 1
         IF (GRAD(I)) THEN
            A(K,I) = 2*X(K)
            A(K+1,I) = 2*X(K+1)
         END IF
         I = I + 4
         IF (VALUE(I)) C(I) = X(K)**2 + (X(1) - X(K+1))**2 - 1
         IF (GRAD(I)) THEN
            A(1,I) = 2*(X(1) - X(K+1))
            A(K,I) = 2*X(K)
            A(K+1,I) = -A(1,I)
         END IF
   10 CONTINUE
C     9 to 14: the distances between the other four.
      I = 8
      DO 30 K = 2, 6, 2
         DO 20 L = K + 2, 8, 2
            I = I + 1
            IF (VALUE(I))
     &         C(I) = (X(K) - X(L))**2 + (X(K+1) - X(L+1))**2 - 1
            IF (GRAD(I)) THEN
               A(K,I) = 2*(X(K) - X(L))
               A(K+1,I) = 2*(X(K+1) - X(L+1))
               A(L,I) = -A(K,I)
               A(L+1,I) = -A(K+1,I)
            END IF
   20    CONTINUE
   30 CONTINUE
C     15 to 17: the corners follow one another clockwise.
      DO 40 K = 2, 6, 2
         I = 14 + K/2
         IF (VALUE(I)) C(I) = X(K)*X(K+3) - X(K+1)*X(K+2)
         IF (GRAD(I)) THEN
            A(K,I) = X(K+3)
            A(K+1,I) = -X(K+2)
            A(K+2,I) = -X(K+1)
            A(K+3,I) = X(K)
         END IF
   40 CONTINUE
      END

      SUBROUTINE DA105(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      INTEGER J
      DOUBLE PRECISION START(9)
      DATA START /0.4D0, 0.3D0, 0.6D0, 0.6D0, 0.5D0, 0.7D0, 0.1D0,
     &            0.3D0, -0.2D0/
      N = 9
      MI = 17
      CALL THCOPY(N, START, X)
      CALL THBOX(N, 0D0, 1D0, BINF, BSUP)
      DO 10 J = 3, 9, 2
         BINF(J) = -1D0
   10 CONTINUE
      END
