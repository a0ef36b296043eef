C     Annex 2, no. 5: the cheapest mix of four feeds with enough fat
C     and, with probability 0.95, enough protein.
      SUBROUTINE SA205(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER J
      DOUBLE PRECISION PRICE(4), FAT(4), MEAN(4), VARIAN(4), SIGMA
      DOUBLE PRECISION THDOT, Z95
      PARAMETER (Z95 = 1.645D0)
      INCLUDE 'simulator.inc'
      DATA PRICE  /24.55D0, 26.75D0,   39D0, 40.5D0/
      DATA FAT    /  2.3D0,   5.6D0, 11.1D0,  1.3D0/
      DATA MEAN   /   12D0,  11.9D0, 41.8D0, 52.1D0/
      DATA VARIAN / 0.28D0,  0.19D0, 20.5D0, 0.62D0/
      SIGMA = 0D0
      DO 10 J = 1, N
         SIGMA = SIGMA + VARIAN(J)*X(J)**2
   10 CONTINUE
      SIGMA = SQRT(SIGMA)
C     The standard deviation has no gradient at the empty mix.
      IF (GRAD(2) .AND. SIGMA .LE. 0D0) THEN
         INDIC = -1
         RETURN
      END IF
      IF (VALUE(0)) F = THDOT(N, PRICE, X)
      IF (VALUE(1)) C(1) = 5 - THDOT(N, FAT, X)
      IF (VALUE(2)) C(2) = 21 - THDOT(N, MEAN, X) + Z95*SIGMA
      IF (VALUE(3)) C(3) = X(1) + X(2) + X(3) + X(4) - 1
      DO 20 J = 1, N
         IF (GRAD(0)) G(J) = PRICE(J)
         IF (GRAD(1)) A(J,1) = -FAT(J)
         IF (GRAD(2)) A(J,2) = Z95*VARIAN(J)*X(J)/SIGMA - MEAN(J)
         IF (GRAD(3)) A(J,3) = 1D0
   20 CONTINUE
      END

      SUBROUTINE DA205(N, MI, ME, X, BINF, BSUP, NATURE)
      INCLUDE 'setup.inc'
      N = 4
      MI = 2
      ME = 1
      CALL THFILL(N, 0.75D0, X)
      CALL THBOX(N, 0D0, 5D0, BINF, BSUP)
      NATURE(0) = 1
      NATURE(1) = 1
      NATURE(3) = 1
      END
