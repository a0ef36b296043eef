C     n4mcl-thesis: solves the problems of the thesis's annexes.
      PROGRAM THESIS
      INCLUDE '../catalogue.inc'
      LOGICAL CHOSEN(NPROB), CURVED, LINEAR
      INTEGER IMP, MISSES
      DOUBLE PRECISION P0
      CALL THARGS(CHOSEN, CURVED, LINEAR, P0, IMP)
      MISSES = 0
      WRITE (6, '(A)')
     &   'The test problems of C. Werquin-Bogaert''s thesis (1983).',
     &   'Four of its 28 have no surviving data and are not run:',
     &   'Annex 1 nos. 16, 17 and 18, and Annex 2 no. 10.'
      IF (LINEAR) CALL THTABL(CHOSEN, P0, IMP, MISSES)
      IF (CURVED) CALL THTABL(CHOSEN, 0D0, IMP, MISSES)
      IF (MISSES .GT. 0) CALL EXIT(1)
      END
