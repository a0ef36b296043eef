C     N2MCL0 with an eight-argument Modulopt simulator: the box of
C     volume DZS(1) that has the least surface, at most 1 wide.
      PROGRAM BOX
      EXTERNAL AREA
      INTEGER MODE, ITER, NSIM, IZ(1), IZS(1)
      REAL RZS(1)
      DOUBLE PRECISION X(2), F, G(2), DXMIN(2), EPSABS
      DOUBLE PRECISION BINF(2), BSUP(2), RZ(1), DZS(1)
      DATA X /0.5D0, 1D0/, BINF /2*0.1D0/, BSUP /1D0, 1D1/
      DATA DXMIN /2*1D-12/, EPSABS /1D-6/, DZS /9D0/
      DATA MODE /1/, ITER /100/, NSIM /200/
      CALL N2MCL0(AREA, 2, X, F, G, DXMIN, 1D1, EPSABS,
     &     1, 6, MODE, ITER, NSIM, BINF, BSUP, IZ, RZ, IZS, RZS, DZS)
      WRITE (6, '(A, F7.4, A, 2F7.4)') 'f = ', F, ' at', X
      IF (MODE .NE. 1) STOP 1
      END

      SUBROUTINE AREA(INDIC, N, X, F, G, IZS, RZS, DZS)
      INTEGER INDIC, N, IZS(*)
      REAL RZS(*)
      DOUBLE PRECISION X(N), F, G(N), DZS(*)
      F = 2D0 * (X(1) * X(2) + DZS(1) / X(1) + DZS(1) / X(2))
      G(1) = 2D0 * (X(2) - DZS(1) / X(1)**2)
      G(2) = 2D0 * (X(1) - DZS(1) / X(2)**2)
      END
