C     Five routines of its own under names of the BLAS, which end the
C     program if anything calls them. The problem is large enough for
C     LAPACK, and not convex: the least of a quadratic with one negative
C     eigenvalue on the unit ball, which is -1, at its eigenvector.
      PROGRAM OWN
      INTEGER N
      PARAMETER (N = 60)
      EXTERNAL SIMUL
      DOUBLE PRECISION X(N), F, C(1), DUAL(N+1), BINF(N), BSUP(N)
      DOUBLE PRECISION DZ(64), P0(2)
      INTEGER NATURE(0:1), IZ(64), MODE, NITER, NSIM, METHOD, J
      DATA BINF /N*-1D20/, BSUP /N*1D20/, NATURE /2*0/, P0 /0D0, 1D-3/
      DO 20 METHOD = 1, 2
         DO 10 J = 1, N
            X(J) = 1D-1 * SIN(DBLE(J))
   10    CONTINUE
         MODE = 1
         NITER = 1000
         NSIM = 1000000
         CALL N4MCL0(SIMUL, N, 1, X, F, C, DUAL, P0(METHOD), 0D0, 0, 6,
     &        MODE, NITER, NSIM, BINF, BSUP, NATURE, IZ, 64, DZ, 64,
     &        0, 0.0, 0D0)
         IF (MODE .NE. 1) STOP 1
         IF (ABS(F + 1) .GT. 1D-5) STOP 2
   20 CONTINUE
      END

      SUBROUTINE SIMUL(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER INDIC, N, M, NEED(0:M), IZS(*), J
      REAL RZS(*)
      DOUBLE PRECISION X(N), F, C(M), G(N), A(N,M), DZS(*), TOTAL
      TOTAL = 0
      C(1) = -1
      DO 10 J = 1, N
         TOTAL = TOTAL + X(J)
         C(1) = C(1) + X(J)**2
   10 CONTINUE
      F = C(1) + 1 - 2 * TOTAL**2 / N
      DO 20 J = 1, N
         G(J) = 2 * X(J) - 4 * TOTAL / N
         A(J,1) = 2 * X(J)
   20 CONTINUE
      END

      SUBROUTINE DAXPY
      STOP 3
      END

      SUBROUTINE DROT
      STOP 3
      END

      SUBROUTINE DDOT
      STOP 3
      END

      SUBROUTINE DNRM2
      STOP 3
      END

      SUBROUTINE DASUM
      STOP 3
      END
