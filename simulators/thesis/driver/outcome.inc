C     The entries of the array RESULT that describes one run: its MODE,
C     its verdict, its iterations, the first of them within 1D-6 of a
C     known minimum (NEVER if none was), its calls for values and for
C     gradients, and its simplex pivots.
      INTEGER LMODE, LVERD, LITER, LREACH, LVALUE, LGRAD, LPIVOT, NRES
      INTEGER NEVER
      PARAMETER (LMODE = 1, LVERD = 2, LITER = 3, LREACH = 4,
     &           LVALUE = 5, LGRAD = 6, LPIVOT = 7, NRES = 7,
     &           NEVER = 999999)
C     The verdicts: within 1D-6 of the optimum; within 1D-6 of another
C     known minimum; within 1D-4 of either; none of these.
      INTEGER SOLVED, LOCAL, NEAR, MISSED
      PARAMETER (SOLVED = 1, LOCAL = 2, NEAR = 3, MISSED = 4)
