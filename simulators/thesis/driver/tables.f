C     Runs the CHOSEN problems with the weight P0 and prints a row for
C     each, after the solver's own log if IMP is positive. Adds the
C     number of runs that missed every known minimum to MISSES.
      SUBROUTINE THTABL(CHOSEN, P0, IMP, MISSES)
      INCLUDE '../catalogue.inc'
      INCLUDE 'outcome.inc'
      LOGICAL CHOSEN(NPROB), WHOLE
      INTEGER IMP, MISSES, K, RESULT(NRES,NPROB), TALLY(MISSED), VERDIC
      DOUBLE PRECISION P0, F
      DO 10 K = 1, NPROB
         IF (CHOSEN(K) .AND. IMP .GT. 0)
     &      CALL THRUN(K, P0, IMP, 0, 0, F, RESULT(1,K))
   10 CONTINUE
      IF (P0 .GT. 0D0) THEN
         WRITE (6, '(/A, 1P, E8.2)') 'Linearised method, P0 = ', P0
      ELSE
         WRITE (6, '(/A)') 'Curved method, P0 = 0'
      END IF
      WRITE (6, 900)
      DO 20 VERDIC = SOLVED, MISSED
         TALLY(VERDIC) = 0
   20 CONTINUE
      WHOLE = .TRUE.
      DO 30 K = 1, NPROB
         IF (CHOSEN(K)) THEN
            CALL THRUN(K, P0, -1, 0, 0, F, RESULT(1,K))
            CALL THROW(K, F, RESULT(1,K))
            TALLY(RESULT(LVERD,K)) = TALLY(RESULT(LVERD,K)) + 1
         ELSE IF (K .LE. NANN1) THEN
            WHOLE = .FALSE.
         END IF
   30 CONTINUE
      WRITE (6, 910) TALLY
      MISSES = MISSES + TALLY(MISSED)
      IF (WHOLE) CALL THMEDI(RESULT)
      IF (WHOLE .AND. P0 .GT. 0D0) CALL THCUTS(P0)
      IF (WHOLE .AND. P0 .GT. 0D0) CALL THPIVO(P0, RESULT)
  900 FORMAT (67X, 'iterations', 9X, 'calls', 16X, '1983' /
     &        'problem', 21X, 'optimum', 11X, 'found verdict MODE',
     &        '   all 1e-6  values grads', 11X, 'found iter')
  910 FORMAT (I2, ' at the optimum,', I3, ' at another local minimum,',
     &        I3, ' within 1e-4 only,', I3, ' missed.')
      END

C     The row of problem K.
      SUBROUTINE THROW(K, F, RESULT)
      INCLUDE '../catalogue.inc'
      INCLUDE 'outcome.inc'
      INTEGER K, RESULT(NRES), COUNT, ITER, BLANKS
      DOUBLE PRECISION F, MINIMA(MAXMIN)
      CHARACTER THNAME*5, NAME*5, ORIGIN*14, ENDED*15, PADDED*16
      CHARACTER WORDS(MISSED)*7, REACH*5
      DATA WORDS /'optimum', 'local', 'near', 'MISSED'/
      NAME = THNAME(K)
      CALL THMINS(K, COUNT, MINIMA)
      CALL THPAST(K, ORIGIN, ENDED, ITER)
      DO 10 BLANKS = 0, LEN(ENDED) - 1
         IF (ENDED(LEN(ENDED)-BLANKS:) .NE. ' ') GO TO 20
   10 CONTINUE
   20 PADDED = ' '
      PADDED(BLANKS+2:) = ENDED
      REACH = '    -'
      IF (RESULT(LREACH) .NE. NEVER) WRITE (REACH,'(I5)') RESULT(LREACH)
      WRITE (6, 900) NAME, ORIGIN, MINIMA(1), F, WORDS(RESULT(LVERD)),
     &   RESULT(LMODE), RESULT(LITER), REACH, RESULT(LVALUE),
     &   RESULT(LGRAD), PADDED, ITER
  900 FORMAT (A, 1X, A, F15.7, F16.7, 1X, A, I5, I6, A, I8, I6, A, I5)
      END

C     The median iterations on Annex 1, ours and those of Tableau 1.
      SUBROUTINE THMEDI(RESULT)
      INCLUDE '../catalogue.inc'
      INCLUDE 'outcome.inc'
      INTEGER RESULT(NRES,NANN1), OURS(NANN1), PAST(NANN1), K, THMIDL
      CHARACTER ORIGIN, ENDED
      DO 10 K = 1, NANN1
         OURS(K) = RESULT(LREACH,K)
         CALL THPAST(K, ORIGIN, ENDED, PAST(K))
   10 CONTINUE
      IF (THMIDL(NANN1, OURS) .EQ. NEVER) THEN
         WRITE (6, '(A)') 'Annex 1: most runs did not reach 1e-6.'
      ELSE
         WRITE (6, 900) THMIDL(NANN1, OURS), THMIDL(NANN1, PAST)
      END IF
  900 FORMAT ('Annex 1, median iterations to 1e-6:', I5,
     &        ' (Tableau 1:', I3, ')')
      END

C     The same median with no more cuts an iteration than the thesis
C     allows.
      SUBROUTINE THCUTS(P0)
      INCLUDE '../catalogue.inc'
      INCLUDE 'outcome.inc'
      INTEGER CUTS, RESULT(NRES), OURS(NANN1), K, THMIDL
      PARAMETER (CUTS = 15)
      DOUBLE PRECISION P0, F
      DO 10 K = 1, NANN1
         CALL THRUN(K, P0, -1, 0, CUTS, F, RESULT)
         OURS(K) = RESULT(LREACH)
   10 CONTINUE
      WRITE (6, 900)
      IF (THMIDL(NANN1, OURS) .NE. NEVER)
     &   WRITE (6, 910) CUTS, THMIDL(NANN1, OURS)
  900 FORMAT ('An iteration takes up to 50 cuts here, and 10 to 15 in',
     &        ' the thesis.')
  910 FORMAT ('Annex 1, the same with', I3, ' cuts at most:', I5)
      END

C     The median of V(1..N), for odd N: the least entry that more than
C     half of them do not exceed.
      INTEGER FUNCTION THMIDL(N, V)
      INCLUDE 'outcome.inc'
      INTEGER N, V(N), I, J, BELOW
      THMIDL = NEVER
      DO 20 I = 1, N
         BELOW = 0
         DO 10 J = 1, N
            IF (V(J) .LE. V(I)) BELOW = BELOW + 1
   10    CONTINUE
         IF (2*BELOW .GT. N) THMIDL = MIN(THMIDL, V(I))
   20 CONTINUE
      END

C     Runs Annex 1 again with a cold basis, and prints the pivots beside
C     those of the runs in WARM.
      SUBROUTINE THPIVO(P0, WARM)
      INCLUDE '../catalogue.inc'
      INCLUDE 'outcome.inc'
      INTEGER WARM(NRES,NANN1), COLD(NRES), K, NWARM, NCOLD
      DOUBLE PRECISION P0, F
      NWARM = 0
      NCOLD = 0
      DO 10 K = 1, NANN1
         CALL THRUN(K, P0, -1, 1, 0, F, COLD)
         NWARM = NWARM + WARM(LPIVOT,K)
         NCOLD = NCOLD + COLD(LPIVOT)
   10 CONTINUE
      WRITE (6, 900) NWARM, NCOLD
  900 FORMAT ('Annex 1, simplex pivots:', I7, ' with the warm basis,',
     &        I7, ' with the cold basis of 1983')
      END

C     The name of problem K: a1_05 is no. 5 of Annex 1.
      CHARACTER*5 FUNCTION THNAME(K)
      INCLUDE '../catalogue.inc'
      INTEGER K
      IF (K .LE. NANN1) THEN
         WRITE (THNAME, '(A, I2.2)') 'a1_', K
      ELSE
         WRITE (THNAME, '(A, I2.2)') 'a2_', K - NANN1
      END IF
      END
