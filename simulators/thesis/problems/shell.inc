C     The data of the Shell primal and dual; see shell.f.
      DOUBLE PRECISION E(5), Q(5,5), D(5), B(10), R(5,10)
      COMMON /THSHEL/ E, Q, D, B, R
