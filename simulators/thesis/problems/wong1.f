C     Wong's first problem. Its four constraints take the numbers
C     PLACE(1..4), since equalities must come last.
      SUBROUTINE THWONG(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS,
     &                  PLACE)
      INTEGER PLACE(4), I
      INCLUDE 'simulator.inc'
      CALL THZERO(INDIC, N, M, NEED, A)
      IF (VALUE(0)) F = (X(1) - 10)**2 + 5*(X(2) - 12)**2 + X(3)**4
     &   + 3*(X(4) - 11)**2 + 10*X(5)**6 + 7*X(6)**2 + X(7)**4
     &   - 4*X(6)*X(7) - 10*X(6) - 8*X(7)
      IF (GRAD(0)) THEN
         G(1) = 2*(X(1) - 10)
         G(2) = 10*(X(2) - 12)
         G(3) = 4*X(3)**3
         G(4) = 6*(X(4) - 11)
         G(5) = 60*X(5)**5
         G(6) = 14*X(6) - 4*X(7) - 10
         G(7) = 4*X(7)**3 - 4*X(6) - 8
      END IF
      I = PLACE(1)
      IF (VALUE(I))
     &   C(I) = 2*X(1)**2 + 3*X(2)**4 + X(3) + 4*X(4)**2 + 5*X(5) - 127
      IF (GRAD(I)) THEN
         A(1,I) = 4*X(1)
         A(2,I) = 12*X(2)**3
         A(3,I) = 1D0
         A(4,I) = 8*X(4)
         A(5,I) = 5D0
      END IF
      I = PLACE(2)
      IF (VALUE(I))
     &   C(I) = 7*X(1) + 3*X(2) + 10*X(3)**2 + X(4) - X(5) - 282
      IF (GRAD(I)) THEN
         A(1,I) = 7D0
         A(2,I) = 3D0
         A(3,I) = 20*X(3)
         A(4,I) = 1D0
         A(5,I) = -1D0
      END IF
      I = PLACE(3)
      IF (VALUE(I)) C(I) = 23*X(1) + X(2)**2 + 6*X(6)**2 - 8*X(7) - 196
      IF (GRAD(I)) THEN
         A(1,I) = 23D0
         A(2,I) = 2*X(2)
         A(6,I) = 12*X(6)
         A(7,I) = -8D0
      END IF
      I = PLACE(4)
      IF (VALUE(I)) C(I) = 4*X(1)**2 + X(2)**2 - 3*X(1)*X(2)
     &   + 2*X(3)**2 + 5*X(6) - 11*X(7)
      IF (GRAD(I)) THEN
         A(1,I) = 8*X(1) - 3*X(2)
         A(2,I) = 2*X(2) - 3*X(1)
         A(3,I) = 4*X(3)
         A(6,I) = 5D0
         A(7,I) = -11D0
      END IF
      END

C     Annex 1, no. 12: four inequalities.
      SUBROUTINE SA112(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER PLACE(4)
      INCLUDE 'simulator.inc'
      DATA PLACE /1, 2, 3, 4/
      CALL THWONG(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS,
     &            PLACE)
      END

      SUBROUTINE DA112(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      DOUBLE PRECISION START(7)
      DATA START /1D0, 2D0, 0D0, 4D0, 0D0, 1D0, 1D0/
      N = 7
      MI = 4
      CALL THCOPY(N, START, X)
      CALL THBOX(N, -10D0, 10D0, BINF, BSUP)
      END

C     Annex 2, no. 7: the first and the last, which bind, as equalities.
      SUBROUTINE SA207(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER PLACE(4)
      INCLUDE 'simulator.inc'
      DATA PLACE /3, 1, 2, 4/
      CALL THWONG(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS,
     &            PLACE)
      END

      SUBROUTINE DA207(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      CALL DA112(N, MI, ME, X, BINF, BSUP, NATURE)
      MI = 2
      ME = 2
      END
