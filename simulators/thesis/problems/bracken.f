C     Bracken and McCormick's example: the point of an ellipse nearest
C     to (2, 1), on one side of a line or on the line itself.

C     The line is constraint number LINE, and the ellipse the other one.
      SUBROUTINE THBRAC(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS,
     &                  LINE)
      INTEGER LINE, OVAL
      INCLUDE 'simulator.inc'
      OVAL = 3 - LINE
      IF (VALUE(0)) F = (X(1) - 2)**2 + (X(2) - 1)**2
      IF (GRAD(0)) THEN
         G(1) = 2*(X(1) - 2)
         G(2) = 2*(X(2) - 1)
      END IF
      IF (VALUE(LINE)) C(LINE) = X(1) - 2*X(2) + 1
      IF (GRAD(LINE)) THEN
         A(1,LINE) = 1D0
         A(2,LINE) = -2D0
      END IF
      IF (VALUE(OVAL)) C(OVAL) = X(1)**2/4 + X(2)**2 - 1
      IF (GRAD(OVAL)) THEN
         A(1,OVAL) = X(1)/2
         A(2,OVAL) = 2*X(2)
      END IF
      END

C     Annex 1, no. 6: on one side of the line.
      SUBROUTINE SA106(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INCLUDE 'simulator.inc'
      CALL THBRAC(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS, 1)
      END

      SUBROUTINE DA106(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      N = 2
      MI = 2
      CALL THFILL(N, 2D0, X)
      CALL THBOX(N, -10D0, 10D0, BINF, BSUP)
      NATURE(1) = 1
      END

C     Annex 2, no. 1: on the line.
      SUBROUTINE SA201(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INCLUDE 'simulator.inc'
      CALL THBRAC(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS, 2)
      END

      SUBROUTINE DA201(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      N = 2
      MI = 1
      ME = 1
      CALL THFILL(N, 0D0, X)
      NATURE(2) = 1
      END
