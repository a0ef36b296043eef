C     The arguments of a Modulopt simulator, and what a call asks for:
C     VALUE(I) and GRAD(I) say whether the value and the gradient of
C     function I are wanted, 0 being the objective. They are statement
C     functions, so this file comes last among the declarations.
      INTEGER INDIC, N, M, NEED(0:M), IZS(*)
      REAL RZS(*)
      DOUBLE PRECISION X(N), F, C(*), G(N), A(N,*), DZS(*)
      INTEGER IFUN
      LOGICAL VALUE, GRAD
      VALUE(IFUN) = NEED(IFUN).NE.0 .AND. (INDIC.EQ.2 .OR. INDIC.EQ.4)
      GRAD(IFUN) = NEED(IFUN).NE.0 .AND. (INDIC.EQ.3 .OR. INDIC.EQ.4)
