      PROGRAM SPARSE
C     The least sum of squares of 100 numbers of which each two
C     neighbours have a product of at least 1. A constraint has two
C     derivatives, so A has 198 entries and not 9900.
      INCLUDE 'n4mcl.inc'
      INTEGER N, M
      PARAMETER (N = 100, M = N - 1)
      EXTERNAL SIMUL
      DOUBLE PRECISION X(N), F, C(M), DUAL(N+M), BINF(N), BSUP(N)
      DOUBLE PRECISION DZ(N4_NDZ), DZS(1)
      REAL RZS(1)
      INTEGER IPTR(M+1), JVAR(2*M), NATURE(0:M), IZ(N4_NIZ), IZS(1)
      INTEGER MODE, NITER, NSIM, I
      DATA X /N*2D0/, BINF /N*0D0/, BSUP /N*1D20/, NATURE /N*0/
      DO 10 I = 1, M
        IPTR(I) = 2*I - 1
        JVAR(2*I - 1) = I
        JVAR(2*I) = I + 1
   10 CONTINUE
      IPTR(M+1) = 2*M + 1
      MODE = N4_USE_DEFAULTS
      NITER = 100
      NSIM = 1000
      CALL N4MCLS(SIMUL, N, M, 0, IPTR, JVAR, X, F, C, DUAL, 0D0, 0D0,
     &     0D0, 0, 6, MODE, NITER, NSIM, BINF, BSUP, NATURE,
     &     IZ, N4_NIZ, DZ, N4_NDZ, IZS, RZS, DZS)
      PRINT '(A, I2, A, F8.4)', 'MODE', MODE, ', f = ', F
      IF (MODE .NE. N4_MODE_CONVERGED .OR. ABS(F - N) .GT. 1D-4) STOP 1
      END

      SUBROUTINE SIMUL(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER INDIC, N, M, NEED(0:M), IZS(*), I
      REAL RZS(*)
      DOUBLE PRECISION X(N), F, C(M), G(N), A(*), DZS(*)
      F = 0
      DO 10 I = 1, N
        F = F + X(I)**2
        G(I) = 2 * X(I)
   10 CONTINUE
      DO 20 I = 1, M
        C(I) = 1 - X(I) * X(I+1)
        A(2*I - 1) = -X(I+1)
        A(2*I) = -X(I)
   20 CONTINUE
      END
