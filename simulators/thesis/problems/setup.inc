C     The arguments of a set-up routine: the numbers of variables, of
C     inequalities and of equalities, the start, the bounds and the
C     linear functions. On entry MI, ME and NATURE are zero and no
C     variable has a bound, so a routine sets only what differs.
      INTEGER N, MI, ME, NATURE(0:*)
      DOUBLE PRECISION X(*), BINF(*), BSUP(*)
