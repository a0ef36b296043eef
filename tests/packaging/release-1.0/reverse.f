C     Reverse communication, with named constants and a setting: the
C     point of the unit disc nearest to (3, 4), without gradients.
      PROGRAM REVERS
      INCLUDE 'n4mcl.inc'
      INTEGER IREV, INDIC, NEED(0:1), NATURE(0:1), IZ(N4_NIZ)
      INTEGER MODE, NITER, NSIM
      DOUBLE PRECISION X(2), F, C(1), G(2), A(2,1), DUAL(3)
      DOUBLE PRECISION BINF(2), BSUP(2), DZ(N4_NDZ)
      DATA X /2*0D0/, BINF /2*-1D20/, BSUP /2*1D20/, NATURE /2*0/
      DATA IZ /N4_NIZ*0/, DZ /N4_NDZ*0D0/, NITER /100/, NSIM /1000/
      MODE = N4_USE_SETTINGS
      IZ(N4_IZ_DIFFERENCES) = N4_DIFFERENCES_FORWARD
      IREV = 0
   10 CALL N4MCLR(IREV, INDIC, 2, 1, 0, NEED, X, F, C, G, A, DUAL,
     &     0D0, 0D0, 0D0, 0, 6, MODE, NITER, NSIM, BINF, BSUP, NATURE,
     &     IZ, N4_NIZ, DZ, N4_NDZ)
      IF (IREV .GT. 0) THEN
         IF (NEED(0) .NE. 0) F = (X(1) - 3D0)**2 + (X(2) - 4D0)**2
         IF (NEED(1) .NE. 0) C(1) = X(1)**2 + X(2)**2 - 1D0
         GO TO 10
      END IF
      WRITE (6, '(A, F7.4, A, 2F7.4)') 'f = ', F, ' at', X
      IF (MODE .NE. N4_MODE_CONVERGED) STOP 1
      END
