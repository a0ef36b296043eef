C     N4MCLB and N4MCLJ from Fortran 77, beside N4MCL1, on the point of
C     the unit ball nearest to (1, ..., 6): by differences, guarded.
      PROGRAM BLOCK
      INCLUDE 'n4mcl.inc'
      INTEGER MODE, NSIM, CALLS, FIRST, LONG, MAXP
      DOUBLE PRECISION F, SERIAL
      CALL SOLVE(0, 0, ' ', 99, MODE, SERIAL, FIRST, CALLS, LONG)
      IF (MODE .NE. N4_MODE_CONVERGED) STOP 1
      DO 10 MAXP = 1, 8
         CALL SOLVE(MAXP, 0, ' ', 99, MODE, F, NSIM, CALLS, LONG)
         IF (ABS(F - SERIAL) .GT. 0D0 .OR. NSIM .NE. FIRST) STOP 2
         IF (LONG .LT. MIN(MAXP, 6) .OR. LONG .GT. MAXP) STOP 3
   10 CONTINUE
C     A run that stops within a block, and N4MCL1 from its journal.
      OPEN (17, FILE='block_test.csv')
      CLOSE (17, STATUS='DELETE')
      CALL SOLVE(8, 24, 'block_test.csv', 99, MODE, F, NSIM, CALLS,
     &     LONG)
      IF (MODE .NE. N4_MODE_STOPPED .OR. CALLS .NE. 24) STOP 4
      CALL SOLVE(0, 0, 'block_test.csv  ', 99, MODE, F, NSIM, CALLS,
     &     LONG)
      IF (ABS(F - SERIAL) .GT. 0D0 .OR. NSIM .NE. FIRST) STOP 5
      IF (CALLS .GT. FIRST - 23) STOP 6
C     No room for the texts in IZ, and none for a point.
      CALL SOLVE(0, 0, 'block_test.csv', 70, MODE, F, NSIM, CALLS, LONG)
      IF (MODE .NE. N4_MODE_BAD_CALL) STOP 7
      CALL SOLVE(-1, 0, ' ', 99, MODE, F, NSIM, CALLS, LONG)
      IF (MODE .NE. N4_MODE_BAD_CALL) STOP 8
      END

C     By N4MCL1 if MAXP is 0. A block is answered from its end, one by
C     one if MAXP is even. Call number LAST says stop. LONG is the size
C     of the longest block.
      SUBROUTINE SOLVE(MAXP, LAST, FILE, NIZ, MODE, F, NSIM, CALLS,
     &     LONG)
      INCLUDE 'n4mcl.inc'
      INTEGER MAXP, LAST, NIZ, MODE, NSIM, CALLS, LONG, N
      CHARACTER*(*) FILE
      PARAMETER (N = 6)
      INTEGER IREV, NP, KP, K, NITER, INDIC(8), NEED(0:1,8), DENSE(1)
      INTEGER NATURE(0:1), IZ(99), IZS(2)
      REAL RZS(1)
      DOUBLE PRECISION F, X(N), C(1), DUAL(N+1), BINF(N), BSUP(N)
      DOUBLE PRECISION XP(N,8), VP(0:1,8), G(N), A(N,1), DZ(64), DZS(1)
      EXTERNAL BALL
      DATA BINF /N*-1D20/, BSUP /N*1D20/, NATURE /2*0/, DENSE /0/
      DO 10 K = 1, 32
         IZ(K) = 0
         DZ(K) = 0D0
         X(MIN(K, N)) = 0D0
   10 CONTINUE
      IZ(N4_IZ_DIFFERENCES) = N4_DIFFERENCES_FORWARD
      IZ(N4_IZ_GUARD_OBJECTIVE) = 1
      CALL N4MCLJ(FILE, 'ball', ' ', IZ, NIZ)
      MODE = N4_USE_SETTINGS
      NITER = 100
      NSIM = 5000
      IZS(1) = 0
      IZS(2) = LAST
      LONG = 0
      IREV = 0
      KP = 0
      IF (MAXP .EQ. 0) THEN
         CALL N4MCL1(BALL, N, 1, 0, X, F, C, DUAL, 0D0, 0D0, 0D0, 0, 6,
     &        MODE, NITER, NSIM, BINF, BSUP, NATURE, IZ, NIZ, DZ, 64,
     &        IZS, RZS, DZS)
         IF (NSIM - IZ(N4_IZ_REPLAYED) .NE. IZS(1)) STOP 11
         GO TO 40
      END IF
   20 CALL N4MCLB(IREV, MAXP, NP, KP, INDIC, N, 1, 0, DENSE, DENSE,
     &     NEED, XP, VP, G, A, X, F, C, DUAL, 0D0, 0D0, 0D0, 0, 6, MODE,
     &     NITER, NSIM, BINF, BSUP, NATURE, IZ, NIZ, DZ, 64)
      IF (IREV .LT. 0) GO TO 40
      LONG = MAX(LONG, NP)
      IF (IREV .EQ. 1) K = NP
   30 CALL BALL(INDIC(K), N, 1, NEED(0,K), XP(1,K), VP(0,K), VP(1,K),
     &     G, A, IZS, RZS, DZS)
      IF (MOD(MAXP, 2) .EQ. 0) KP = K
      K = K - 1
      IF (KP .EQ. 0 .AND. K .GT. 0) GO TO 30
      GO TO 20
   40 CALLS = IZS(1)
      END

      SUBROUTINE BALL(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER INDIC, N, M, NEED(0:M), IZS(2), J
      REAL RZS(*)
      DOUBLE PRECISION X(N), F, C(M), G(N), A(N,M), DZS(*), DIST, SIZE
      IZS(1) = IZS(1) + 1
      IF (IZS(1) .EQ. IZS(2)) INDIC = 0
      DIST = 0D0
      SIZE = -1D0
      DO 10 J = 1, N
         DIST = DIST + (X(J) - J)**2
         SIZE = SIZE + X(J)**2
   10 CONTINUE
      IF (NEED(0) .NE. 0 .AND. SIZE .GT. 0D0) STOP 21
      IF (NEED(0) .NE. 0) F = DIST
      IF (NEED(1) .NE. 0) C(1) = SIZE
      END
