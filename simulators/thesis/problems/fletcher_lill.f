C     Annex 2, no. 2: Fletcher and Lill's quadratic on the meeting of
C     two parabolic cylinders, whose normals are parallel at the start.
      SUBROUTINE SA202(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INCLUDE 'simulator.inc'
      CALL THZERO(INDIC, N, M, NEED, A)
      IF (VALUE(0)) F = 4*X(1)**2 + 2*X(2)**2 + 2*X(3)**2
     &   - 33*X(1) + 16*X(2) - 24*X(3)
      IF (GRAD(0)) THEN
         G(1) = 8*X(1) - 33
         G(2) = 4*X(2) + 16
         G(3) = 4*X(3) - 24
      END IF
      IF (VALUE(1)) C(1) = 3*X(1) - 2*X(2)**2 - 7
      IF (GRAD(1)) THEN
         A(1,1) = 3D0
         A(2,1) = -4*X(2)
      END IF
      IF (VALUE(2)) C(2) = 4*X(1) - X(3)**2 - 11
      IF (GRAD(2)) THEN
         A(1,2) = 4D0
         A(3,2) = -2*X(3)
      END IF
      END

      SUBROUTINE DA202(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      N = 3
      ME = 2
      CALL THFILL(N, 0D0, X)
      X(1) = 3D0
      CALL THBOX(N, -10D0, 10D0, BINF, BSUP)
      END
