C     Colville's problem 3. Three quadratic responses of a process must
C     stay within limits. Constraint I is SIDE(I)*(T - LIMIT(I)), where
C     T is response number WHICH(I).
      SUBROUTINE THCOL3(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS,
     &                  WHICH, SIDE, LIMIT)
      INTEGER WHICH(*), I, J, K, P, Q
      DOUBLE PRECISION SIDE(*), LIMIT(*)
C     Response K is BASE(K) + sum COEF(J,K) X(FIRST(J,K)) X(OTHER(J,K)).
      INTEGER FIRST(3,3), OTHER(3,3)
      DOUBLE PRECISION BASE(3), COEF(3,3), T
      INCLUDE 'simulator.inc'
      DATA BASE /85.334407D0, 80.51249D0, 9.300961D0/
      DATA COEF /0.0056858D0, 0.0006262D0, -0.0022053D0,
     &           0.0071317D0, 0.0029955D0,  0.0021813D0,
     &           0.0047026D0, 0.0012547D0,  0.0019085D0/
      DATA FIRST /2, 1, 3,  2, 1, 3,  3, 1, 3/
      DATA OTHER /5, 4, 5,  5, 2, 3,  5, 3, 4/
      IF (VALUE(0)) F = 5.3578547D0*X(3)**2
     &   + 0.8356891D0*X(1)*X(5) + 37.293239D0*X(1) - 40792.141D0
      IF (GRAD(0)) THEN
         CALL THFILL(N, 0D0, G)
         G(1) = 0.8356891D0*X(5) + 37.293239D0
         G(3) = 2*5.3578547D0*X(3)
         G(5) = 0.8356891D0*X(1)
      END IF
      CALL THZERO(INDIC, N, M, NEED, A)
      DO 20 I = 1, M
         K = WHICH(I)
         T = BASE(K)
         DO 10 J = 1, 3
            P = FIRST(J,K)
            Q = OTHER(J,K)
            T = T + COEF(J,K)*X(P)*X(Q)
            IF (GRAD(I)) THEN
               A(P,I) = A(P,I) + SIDE(I)*COEF(J,K)*X(Q)
               A(Q,I) = A(Q,I) + SIDE(I)*COEF(J,K)*X(P)
            END IF
   10    CONTINUE
         IF (VALUE(I)) C(I) = SIDE(I)*(T - LIMIT(I))
   20 CONTINUE
      END

C     Annex 1, no. 3: each response between two limits.
      SUBROUTINE SA103(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER WHICH(6)
      DOUBLE PRECISION SIDE(6), LIMIT(6)
      INCLUDE 'simulator.inc'
      DATA WHICH /   1,    1,    2,     2,    3,    3/
      DATA SIDE  /-1D0,  1D0, -1D0,   1D0, -1D0,  1D0/
      DATA LIMIT / 0D0, 92D0, 90D0, 110D0, 20D0, 25D0/
      CALL THCOL3(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS,
     &            WHICH, SIDE, LIMIT)
      END

      SUBROUTINE DA103(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      DOUBLE PRECISION START(5)
      DATA START /78.62D0, 33.44D0, 31.07D0, 44.18D0, 35.22D0/
      N = 5
      MI = 6
      CALL THCOPY(N, START, X)
      CALL THBOX(N, 27D0, 45D0, BINF, BSUP)
      BINF(1) = 78D0
      BSUP(1) = 102D0
      BINF(2) = 33D0
      END

C     Annex 2, no. 8: the two limits that bind there become equalities.
      SUBROUTINE SA208(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER WHICH(4)
      DOUBLE PRECISION SIDE(4), LIMIT(4)
      INCLUDE 'simulator.inc'
      DATA WHICH /   2,     2,    1,    3/
      DATA SIDE  /-1D0,   1D0, -1D0, -1D0/
      DATA LIMIT /90D0, 110D0, 92D0, 20D0/
      CALL THCOL3(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS,
     &            WHICH, SIDE, LIMIT)
      END

      SUBROUTINE DA208(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      CALL DA103(N, MI, ME, X, BINF, BSUP, NATURE)
      MI = 2
      ME = 2
      END
