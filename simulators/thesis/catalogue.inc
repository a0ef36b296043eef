C     How many problems there are, and how many of them are in Annex 1;
C     the most variables, constraints and known minima that one has; and
C     the magnitude that stands for no bound.
      INTEGER NPROB, NANN1, MAXN, MAXM, MAXMIN
      DOUBLE PRECISION NOBND
      PARAMETER (NPROB = 24, NANN1 = 15, MAXN = 16, MAXM = 19,
     &           MAXMIN = 4, NOBND = 1D20)
