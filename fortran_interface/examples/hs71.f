C     Hock-Schittkowski 71 from Fortran 77.
      PROGRAM HS71
      EXTERNAL SIMUL
      INTEGER MODE, NITER, NSIM, NATURE(0:2), IZ(64), IZS(1)
      REAL RZS(1)
      DOUBLE PRECISION X(4), F, C(2), DUAL(6), BINF(4), BSUP(4)
      DOUBLE PRECISION DZ(64), DZS(1)
      DATA X /1D0, 5D0, 5D0, 1D0/, BINF /4*1D0/, BSUP /4*5D0/
      DATA NATURE /3*0/, MODE /1/, NITER /100/, NSIM /1000/
      CALL N4MCL1(SIMUL, 4, 1, 1, X, F, C, DUAL, 0D0, 0D0, 0D0,
     &     1, 6, MODE, NITER, NSIM, BINF, BSUP, NATURE,
     &     IZ, 64, DZ, 64, IZS, RZS, DZS)
      WRITE (6, '(A, F7.4, A, 4F7.4)') 'f = ', F, ' at', X
      IF (MODE .NE. 1) STOP 1
      END

      SUBROUTINE SIMUL(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER INDIC, N, M, NEED(0:M), IZS(*), J
      REAL RZS(*)
      DOUBLE PRECISION X(N), F, C(M), G(N), A(N,M), DZS(*), S, P
      S = X(1) + X(2) + X(3)
      P = X(1) * X(2) * X(3) * X(4)
      F = X(1) * X(4) * S + X(3)
      C(1) = 25D0 - P
      C(2) = X(1)**2 + X(2)**2 + X(3)**2 + X(4)**2 - 40D0
      IF (INDIC .LT. 3) RETURN
      G(1) = X(4) * (S + X(1))
      G(2) = X(1) * X(4)
      G(3) = X(1) * X(4) + 1D0
      G(4) = X(1) * S
      DO 10 J = 1, N
         A(J,1) = -P / X(J)
         A(J,2) = 2D0 * X(J)
   10 CONTINUE
      END
