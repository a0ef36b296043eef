C     What is on record about each problem. docs/thesis-problems.md
C     tells where the figures come from.

C     The known local minima of problem K, VALUES(1..COUNT), best first.
      SUBROUTINE THMINS(K, COUNT, VALUES)
      INCLUDE 'catalogue.inc'
      INTEGER K, COUNT, NOTHER, I
      PARAMETER (NOTHER = 10)
      INTEGER OWNER(NOTHER)
      DOUBLE PRECISION VALUES(MAXMIN), BEST(NPROB), OTHER(NOTHER)
      DATA BEST /
     &   -32.34867897D0, 32.34867897D0, -30665.53867D0, 0D0,
     &   -0.8660254038D0, 1.393464981D0, 0D0, -58.90343601D0,
     &   0.01561952524D0, 0D0, 0D0, 680.6300574D0,
     &   24.30620907D0, 23.31370850D0, 174.7869944D0,
     &   1.393464981D0, -143.6461422D0, 1D0, 17.01401729D0,
     &   29.89437816D0, 0.2415051288D0, 680.6300574D0, -30665.53867D0,
     &   5126.498110D0/
      DATA (OWNER(I), OTHER(I), I = 1, NOTHER) /
     &    5, -0.6749814429D0,   8, -8.197516690D0,  15, 174.91106D0,
     &   17, -81.91909609D0,
     &   19, 27.14642820D0,    19, 30.69693846D0,   19, 32.94438717D0,
     &   21, 4.602561512D0,    21, 5.533357279D0,   21, 9.908760197D0/
      COUNT = 1
      VALUES(1) = BEST(K)
      DO 10 I = 1, NOTHER
         IF (OWNER(I) .EQ. K) THEN
            COUNT = COUNT + 1
            VALUES(COUNT) = OTHER(I)
         END IF
   10 CONTINUE
      END

C     The origin of problem K, and how the run of 1983 ended: the value
C     of the objective, with the digits that the thesis prints, and the
C     number of iterations.
      SUBROUTINE THPAST(K, ORIGIN, ENDED, ITER)
      INCLUDE 'catalogue.inc'
      INTEGER K, ITER, ITERS(NPROB), I
      CHARACTER*(*) ORIGIN, ENDED
      CHARACTER*15 ORIGS(NPROB), ENDS(NPROB)
      DATA (ORIGS(I), ENDS(I), ITERS(I), I = 1, NANN1) /
     &   'Shell primal',    '-32.348678834',   6,
     &   'Shell dual',      '32.348678874',   19,
     &   'Colville 3',      '-30665.5386509',  4,
     &   'Wood',            'not given',      20,
     &   'Hexagon',         '-0.672320273',   20,
     &   'Bracken',         '1.393465',        5,
     &   'Rosenbrock',      'not given',       9,
     &   'Barnes',          '-58.903',         7,
     &   'US Steel',        '0.015619',        2,
     &   'Himmelblau 25',   'not given',      20,
     &   'Powell',          'not given',      20,
     &   'Wong 1',          '680.630652',     17,
     &   'Wong 2',          '28.037',         20,
     &   'Triangle',        '23.38328547',    20,
     &   'Membrane',        '174.807766',     20/
      DATA (ORIGS(I), ENDS(I), ITERS(I), I = NANN1 + 1, NPROB) /
     &   'Bracken',         '16.606535008',   20,
     &   'Fletcher-Lill',   '-143.646142194', 10,
     &   'Evtushenko',      '1.000000000002',  4,
     &   'Barthol.-Biggs',  '17.01406269',    20,
     &   'Cattle feed',     '38.99',          12,
     &   'Miele',           '0.241505586',     2,
     &   'Wong 1',          '680.641632',      3,
     &   'Colville 3',      '-30625.23',       8,
     &   'Beuneu',          '5125.361105',    12/
      ORIGIN = ORIGS(K)
      ENDED = ENDS(K)
      ITER = ITERS(K)
      END
