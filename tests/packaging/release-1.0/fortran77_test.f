C     What only a real Fortran 77 caller can show: the include file in
C     fixed form, literal constants as arguments, the log on a unit,
C     and floating-point traps, which are on for this program. The
C     problem is the point of the unit disc nearest to (3, 4).
      PROGRAM OLD
      INCLUDE 'n4mcl.inc'
      INTEGER K, MODE, NITER, LINES
      DOUBLE PRECISION P0, SNAN
      CHARACTER*200 LINE
      EXTERNAL SNAN
      DO 30 K = 0, 1
         P0 = 1D-3 * K
         OPEN (17, STATUS='SCRATCH')
         CALL SOLVE(P0, 3, 17, 0, MODE, NITER)
         IF (MODE .NE. N4_MODE_CONVERGED) STOP 1
         REWIND 17
         LINES = 0
   10    READ (17, '(A)', END=20) LINE
         LINES = LINES + 1
         GO TO 10
   20    IF (LINES .LE. NITER) STOP 2
C        Units that cannot be written: past the end, and not a unit.
         CALL SOLVE(P0, 5, 17, 0, MODE, NITER)
         IF (MODE .NE. N4_MODE_CONVERGED) STOP 3
         CALL SOLVE(P0, 5, -99, 0, MODE, NITER)
         IF (MODE .NE. N4_MODE_CONVERGED) STOP 4
         CLOSE (17)
         CALL SOLVE(P0, 0, 6, 1, MODE, NITER)
         IF (MODE .NE. N4_MODE_CONVERGED) STOP 5
   30 CONTINUE
      OPEN (17, STATUS='SCRATCH')
      DO 40 K = 2, 6
         CALL SOLVE(0D0, 1, 17, K, MODE, NITER)
         IF (MODE .NE. N4_MODE_BAD_CALL) STOP 6
   40 CONTINUE
      CALL SOLVE(SNAN(), 1, 17, 0, MODE, NITER)
      IF (MODE .NE. N4_MODE_BAD_CALL) STOP 7
      CALL BOUNDS(1D-6, 1D-12, N4_MODE_CONVERGED)
      CALL BOUNDS(SNAN(), 1D-12, N4_MODE_BAD_CALL)
      CALL BOUNDS(1D-6, SNAN(), N4_MODE_BAD_CALL)
      END

C     A signalling NaN, which traps wherever it is used as a number.
C     Its two halves are alike, so the order of bytes does not matter.
      DOUBLE PRECISION FUNCTION SNAN()
      INTEGER HALVES(2)
      DOUBLE PRECISION WHOLE
      EQUIVALENCE (WHOLE, HALVES)
      DATA HALVES /2*2146697216/
      SNAN = WHOLE
      END

C     Calls N4MCL0 and N4MCLR, which must agree, with NaN in all that
C     they need not read. FAULT puts one more: 1 in a simulation, 2 in
C     X, 3 in a bound, 4 in a setting, 5 in an unused slot, 6 in DUAL.
      SUBROUTINE SOLVE(P0, IMP, IO, FAULT, MODE, NITER)
      INCLUDE 'n4mcl.inc'
      INTEGER IMP, IO, FAULT, MODE, NITER, NSIM, IREV, INDIC, J, K
      INTEGER NATURE(0:1), NEED(0:1), IZ(N4_NIZ), IZS(2), FIRST
      REAL RZS(1)
      DOUBLE PRECISION P0, X(2), F, C(1), G(2), A(2,1), DUAL(3)
      DOUBLE PRECISION BINF(2), BSUP(2), DZ(N4_NDZ), DZS(1), SNAN
      EXTERNAL DISC, SNAN
      DATA NATURE /2*N4_NATURE_GENERAL/
      FIRST = 0
      DO 40 K = 1, 2
         DO 10 J = 1, N4_NDZ
            IZ(J) = 0
            DZ(J) = SNAN()
            IF (FAULT .GE. 4 .AND. J .LE. 32) DZ(J) = 0D0
   10    CONTINUE
         DO 20 J = 1, 2
            X(J) = -2D0
            BINF(J) = -1D20
            BSUP(J) = 1D300
            DUAL(J) = SNAN()
            G(J) = SNAN()
            A(J,1) = SNAN()
   20    CONTINUE
         DUAL(3) = SNAN()
         F = SNAN()
         MODE = N4_USE_DEFAULTS
         IF (FAULT .GE. 4) MODE = N4_USE_SETTINGS
         IF (FAULT .EQ. 2) X(2) = SNAN()
         IF (FAULT .EQ. 3) BSUP(1) = SNAN()
         IF (FAULT .EQ. 4) DZ(N4_DZ_TIME_LIMIT) = SNAN()
         IF (FAULT .EQ. 5) DZ(20) = SNAN()
         IF (FAULT .EQ. 6) IZ(N4_IZ_WARM_START) = 1
         IZS(1) = 0
         IZS(2) = FAULT
         NITER = 500
         NSIM = 50000
         IF (K .EQ. 1) THEN
            CALL N4MCL0(DISC, 2, 1, X, F, C, DUAL, P0, 0D0, IMP, IO,
     &           MODE, NITER, NSIM, BINF, BSUP, NATURE,
     &           IZ, N4_NIZ, DZ, N4_NDZ, IZS, RZS, DZS)
            FIRST = NSIM
         ELSE
            IREV = 0
   30       CALL N4MCLR(IREV, INDIC, 2, 1, 0, NEED, X, F, C, G, A,
     &           DUAL, P0, 0D0, 0D0, IMP, IO, MODE, NITER, NSIM,
     &           BINF, BSUP, NATURE, IZ, N4_NIZ, DZ, N4_NDZ)
            IF (IREV .GT. 0) THEN
               CALL DISC(INDIC, 2, 1, NEED, X, F, C, G, A,
     &              IZS, RZS, DZS)
               GO TO 30
            END IF
         END IF
         IF (NSIM .NE. FIRST .OR. NSIM .NE. IZS(1)) STOP 11
         IF (MODE .EQ. N4_MODE_CONVERGED) THEN
            IF (ABS(F - 16D0) .GT. 1D-4) STOP 12
            IF (IZ(N4_IZ_FEASIBLE) .NE. 1) STOP 13
         END IF
   40 CONTINUE
      END

      SUBROUTINE DISC(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INTEGER INDIC, N, M, NEED(0:M), IZS(2), J
      REAL RZS(*)
      DOUBLE PRECISION X(N), F, C(M), G(N), A(N,M), DZS(*), SNAN
      EXTERNAL SNAN
      IZS(1) = IZS(1) + 1
      F = (X(1) - 3D0)**2 + (X(2) - 4D0)**2
      C(1) = X(1)**2 + X(2)**2 - 1D0
      DO 10 J = 1, N
         G(J) = 2D0 * (X(J) - 2 - J)
         A(J,1) = 2D0 * X(J)
   10 CONTINUE
      IF (IZS(2) .EQ. 1 .AND. IZS(1) .EQ. 3) C(1) = SNAN()
      END

C     N2MCL0 on the same objective, with a NaN in its second simulation.
      SUBROUTINE BOUNDS(WANTED, STEP, EXPECT)
      INTEGER EXPECT, MODE, ITER, NSIM, IZ(1), IZS(1), J
      REAL RZS(1)
      DOUBLE PRECISION WANTED, STEP, EPSABS, X(2), F, G(2), DXMIN(2)
      DOUBLE PRECISION BINF(2), BSUP(2), RZ(1), DZS(1)
      EXTERNAL BOWL
      DATA BINF /2*-1D20/, BSUP /1D0, 1D20/
      DO 10 J = 1, 2
         X(J) = 0D0
         DXMIN(J) = STEP
   10 CONTINUE
      EPSABS = WANTED
      MODE = 1
      ITER = 100
      NSIM = 100
      IZS(1) = 0
      CALL N2MCL0(BOWL, 2, X, F, G, DXMIN, 1D0, EPSABS, 3, 17,
     &     MODE, ITER, NSIM, BINF, BSUP, IZ, RZ, IZS, RZS, DZS)
      IF (MODE .NE. EXPECT) STOP 21
      IF (MODE .NE. 1) RETURN
      IF (ABS(F - 4D0) .GT. 1D-9) STOP 22
      END

      SUBROUTINE BOWL(INDIC, N, X, F, G, IZS, RZS, DZS)
      INTEGER INDIC, N, IZS(1)
      REAL RZS(*)
      DOUBLE PRECISION X(N), F, G(N), DZS(*), SNAN
      EXTERNAL SNAN
      IZS(1) = IZS(1) + 1
      F = (X(1) - 3D0)**2 + (X(2) - 4D0)**2
      G(1) = 2D0 * (X(1) - 3D0)
      G(2) = 2D0 * (X(2) - 4D0)
      IF (IZS(1) .EQ. 2) F = SNAN()
      END
