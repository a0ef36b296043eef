C     Solves problem K with the weight P0, which is 0 for the curved
C     method. IMP is -1, or a level of the solver's log; only with -1
C     are the iterates seen and RESULT(LREACH) found. COLD and CUTS are
C     the settings IZ(7) and IZ(6).
      SUBROUTINE THRUN(K, P0, IMP, COLD, CUTS, F, RESULT)
      INCLUDE 'n4mcl.inc'
      INCLUDE '../catalogue.inc'
      INCLUDE 'outcome.inc'
      INTEGER K, IMP, COLD, CUTS, RESULT(NRES)
      DOUBLE PRECISION P0, F
      EXTERNAL THSPY
      INTEGER N, MI, ME, NATURE(0:MAXM), MODE, NITER, NSIM, I, THVERD
      INTEGER IZ(N4_NIZ), IZS(4)
      REAL RZS(1)
      DOUBLE PRECISION X(MAXN), BINF(MAXN), BSUP(MAXN), C(MAXM)
      DOUBLE PRECISION DUAL(MAXN+MAXM), DZ(N4_NDZ), DZS(1)
      CALL THDATA(K, N, MI, ME, X, BINF, BSUP, NATURE)
      DO 10 I = 1, N4_NIZ
         IZ(I) = 0
   10 CONTINUE
      CALL THFILL(N4_NDZ, 0D0, DZ)
      IZ(N4_IZ_COLD_BASIS) = COLD
      IZ(N4_IZ_MOST_CUTS) = CUTS
      MODE = N4_USE_SETTINGS
      NITER = 5000
      NSIM = 1000000
      IZS(1) = K
      IZS(2) = MI
      IZS(3) = 0
      IZS(4) = NEVER
      IF (ME .EQ. 0) THEN
         CALL N4MCL0(THSPY, N, MI, X, F, C, DUAL, P0, 0D0,
     &        IMP, 6, MODE, NITER, NSIM, BINF, BSUP, NATURE,
     &        IZ, N4_NIZ, DZ, N4_NDZ, IZS, RZS, DZS)
      ELSE
         CALL N4MCL1(THSPY, N, MI, ME, X, F, C, DUAL, P0, 0D0, 0D0,
     &        IMP, 6, MODE, NITER, NSIM, BINF, BSUP, NATURE,
     &        IZ, N4_NIZ, DZ, N4_NDZ, IZS, RZS, DZS)
      END IF
      RESULT(LMODE) = MODE
      RESULT(LVERD) = THVERD(K, MI, MI + ME, F, C)
      RESULT(LITER) = NITER
      RESULT(LREACH) = IZS(4)
      RESULT(LVALUE) = IZ(N4_IZ_VALUE_CALLS)
      RESULT(LGRAD) = IZ(N4_IZ_GRADIENT_CALLS)
      RESULT(LPIVOT) = IZ(N4_IZ_PIVOTS)
      END

C     The simulator of problem IZS(1), which has IZS(2) inequalities.
C     It counts the iterates in IZS(3), and keeps in IZS(4) the number
C     of the first that reaches a known minimum.
      SUBROUTINE THSPY(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      INCLUDE 'outcome.inc'
      INTEGER THVERD
      INCLUDE '../problems/simulator.inc'
      IF (INDIC .EQ. 1) THEN
         IZS(3) = IZS(3) + 1
         IF (THVERD(IZS(1), IZS(2), M, F, C) .LE. LOCAL)
     &      IZS(4) = MIN(IZS(4), IZS(3))
      ELSE
         CALL THSIM(INDIC, N, M, NEED, X, F, C, G, A, IZS, RZS, DZS)
      END IF
      END

C     The verdict on the values F and C for problem K.
      INTEGER FUNCTION THVERD(K, MI, M, F, C)
      INCLUDE '../catalogue.inc'
      INCLUDE 'outcome.inc'
      INTEGER K, MI, M, COUNT, I
      DOUBLE PRECISION F, C(*), MINIMA(MAXMIN)
      LOGICAL THNEAR
      CALL THMINS(K, COUNT, MINIMA)
      THVERD = MISSED
      DO 10 I = 1, COUNT
         IF (THNEAR(MI, M, F, C, MINIMA(I), 1D-4)) THVERD = NEAR
         IF (THNEAR(MI, M, F, C, MINIMA(I), 1D-6)) THEN
            THVERD = LOCAL
            IF (I .EQ. 1) THVERD = SOLVED
            RETURN
         END IF
   10 CONTINUE
      END

C     Whether every constraint holds to TOL, and F is within
C     TOL*max(1, |TARGET|) of TARGET. A NaN fails.
      LOGICAL FUNCTION THNEAR(MI, M, F, C, TARGET, TOL)
      INTEGER MI, M, I
      DOUBLE PRECISION F, C(*), TARGET, TOL
      THNEAR = ABS(F - TARGET) .LE. TOL*MAX(1D0, ABS(TARGET))
      DO 10 I = 1, M
         THNEAR = THNEAR .AND. C(I) .LE. TOL
         IF (I .GT. MI) THNEAR = THNEAR .AND. C(I) .GE. -TOL
   10 CONTINUE
      END
