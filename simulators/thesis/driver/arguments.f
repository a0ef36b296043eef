C     The command line of n4mcl-thesis. Fortran 77 has no access to it
C     nor to the exit status, so this borrows two routines of Fortran
C     2003 and the common extension EXIT.
      SUBROUTINE THARGS(CHOSEN, CURVED, LINEAR, P0, IMP)
      INCLUDE '../catalogue.inc'
      LOGICAL CHOSEN(NPROB), CURVED, LINEAR, NAMED
      INTEGER IMP, I, K, THFIND
      DOUBLE PRECISION P0, THPOSI
      CHARACTER*80 WORD
      CURVED = .TRUE.
      LINEAR = .TRUE.
      P0 = 1D-3
      IMP = 0
      NAMED = .FALSE.
      DO 10 K = 1, NPROB
         CHOSEN(K) = .FALSE.
   10 CONTINUE
      I = 0
   20 IF (I .LT. COMMAND_ARGUMENT_COUNT()) THEN
         CALL THNEXT(I, WORD)
         IF (WORD .EQ. '--help' .OR. WORD .EQ. '-h') THEN
            CALL THHELP
            CALL EXIT(0)
         ELSE IF (WORD .EQ. '--method') THEN
            CALL THNEXT(I, WORD)
            CURVED = WORD .EQ. 'curved' .OR. WORD .EQ. 'both'
            LINEAR = WORD .EQ. 'linearised' .OR. WORD .EQ. 'both'
            IF (.NOT. (CURVED .OR. LINEAR)) CALL THFAIL(
     &         '--method takes curved, linearised or both, not', WORD)
         ELSE IF (WORD .EQ. '--p0') THEN
            CALL THNEXT(I, WORD)
            P0 = THPOSI(WORD)
         ELSE IF (WORD .EQ. '--imp') THEN
            CALL THNEXT(I, WORD)
            IMP = INDEX('012345', WORD(1:1)) - 1
            IF (IMP .LT. 0 .OR. WORD(2:) .NE. ' ')
     &         CALL THFAIL('--imp takes a level from 0 to 5, not', WORD)
         ELSE
            CHOSEN(THFIND(WORD)) = .TRUE.
            NAMED = .TRUE.
         END IF
         GO TO 20
      END IF
      DO 30 K = 1, NPROB
         IF (.NOT. NAMED) CHOSEN(K) = .TRUE.
   30 CONTINUE
      END

C     Steps from argument I to the next, which is blank past the last.
      SUBROUTINE THNEXT(I, WORD)
      INTEGER I
      CHARACTER*(*) WORD
      I = I + 1
      CALL GET_COMMAND_ARGUMENT(I, WORD)
      END

C     The positive number that WORD spells.
      DOUBLE PRECISION FUNCTION THPOSI(WORD)
      INCLUDE '../catalogue.inc'
      CHARACTER*80 WORD
      INTEGER STATUS
      READ (WORD, '(F80.0)', IOSTAT=STATUS) THPOSI
C     A comma would end the number and hide what follows.
      IF (STATUS .NE. 0 .OR. INDEX(WORD, ',') .NE. 0) THPOSI = 0D0
      IF (.NOT. (THPOSI .GT. 0D0 .AND. THPOSI .LT. NOBND))
     &   CALL THFAIL('--p0 takes a positive number, not', WORD)
      END

C     The number of the problem called WORD.
      INTEGER FUNCTION THFIND(WORD)
      INCLUDE '../catalogue.inc'
      CHARACTER WORD*(*), THNAME*5
      INTEGER K
      THFIND = 0
      DO 10 K = 1, NPROB
         IF (WORD .EQ. THNAME(K)) THFIND = K
   10 CONTINUE
      IF (WORD .EQ. 'a1_16' .OR. WORD .EQ. 'a1_17' .OR.
     &    WORD .EQ. 'a1_18' .OR. WORD .EQ. 'a2_10')
     &   CALL THFAIL('no data survive for the problem', WORD)
      IF (THFIND .EQ. 0)
     &   CALL THFAIL('--help lists no problem or option', WORD)
      END

C     Complains of WORD on standard error, and ends the program.
      SUBROUTINE THFAIL(CAUSE, WORD)
      CHARACTER*(*) CAUSE, WORD
      INTEGER LAST
      DO 10 LAST = LEN(WORD), 2, -1
         IF (WORD(LAST:LAST) .NE. ' ') GO TO 20
   10 CONTINUE
   20 WRITE (0, '(5A)') 'n4mcl-thesis: ', CAUSE, ' "', WORD(:LAST), '"'
      CALL EXIT(2)
      END

      SUBROUTINE THHELP
      WRITE (6, '(A)')
     &   'Usage: n4mcl-thesis [OPTION...] [PROBLEM...]',
     &   'Solves the test problems of the thesis, and prints each',
     &   'result beside the verified optimum and the run of 1983.',
     &   ' ',
     &   '  PROBLEM     a1_01 to a1_15, a2_01 to a2_09 (default: all)',
     &   '  --method M  curved, linearised or both (default: both)',
     &   '  --p0 W      weight of the objective in the linearised',
     &   '              method (default: 1e-3)',
     &   '  --imp L     also print the solver''s log, level 0 to 5',
     &   ' ',
     &   'Exit status: 0 if every run ends within 1e-4 of a known',
     &   'minimum, 1 if one does not, 2 for a bad command line.'
      END
