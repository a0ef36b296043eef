C     Small routines that the simulators and their set-ups share.

C     Sets V(1..N) to S.
      SUBROUTINE THFILL(N, S, V)
      INTEGER N, J
      DOUBLE PRECISION S, V(N)
      DO 10 J = 1, N
         V(J) = S
   10 CONTINUE
      END

C     Copies U(1..N) to V.
      SUBROUTINE THCOPY(N, U, V)
      INTEGER N, J
      DOUBLE PRECISION U(N), V(N)
      DO 10 J = 1, N
         V(J) = U(J)
   10 CONTINUE
      END

C     Gives every variable the bounds LOW and HIGH.
      SUBROUTINE THBOX(N, LOW, HIGH, BINF, BSUP)
      INTEGER N
      DOUBLE PRECISION LOW, HIGH, BINF(N), BSUP(N)
      CALL THFILL(N, LOW, BINF)
      CALL THFILL(N, HIGH, BSUP)
      END

C     Clears the constraint gradients that a call asks for, so that the
C     simulator need write only their nonzero entries.
      SUBROUTINE THZERO(INDIC, N, M, NEED, A)
      INTEGER INDIC, N, M, NEED(0:M), I
      DOUBLE PRECISION A(N,M)
      IF (INDIC .NE. 3 .AND. INDIC .NE. 4) RETURN
      DO 10 I = 1, M
         IF (NEED(I) .NE. 0) CALL THFILL(N, 0D0, A(1,I))
   10 CONTINUE
      END

C     The scalar product of U and V.
      DOUBLE PRECISION FUNCTION THDOT(N, U, V)
      INTEGER N, J
      DOUBLE PRECISION U(N), V(N)
      THDOT = 0D0
      DO 10 J = 1, N
         THDOT = THDOT + U(J)*V(J)
   10 CONTINUE
      END
