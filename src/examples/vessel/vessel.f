C     Rates a cylindrical pressure vessel with hemispherical heads. It
C     stands for any old program: it reads a deck of fixed columns from
C     the standard input, and prints a report with six digits.
      PROGRAM VESSEL
      CHARACTER*60 TITLE
      DOUBLE PRECISION RADIUS, LENGTH, SHELL, HEAD, PRESS, DENS, PI
      DOUBLE PRECISION VOLUME, MASS, HOOP, DOME
      PARAMETER (PI = 3.141592653589793D0)
      READ (5, '(A)') TITLE
      READ (5, '(4F10.0)') RADIUS, LENGTH, SHELL, HEAD
      READ (5, '(2F10.0)') PRESS, DENS
      WRITE (6, '(1X, A /)') TITLE
      IF (MAX(SHELL, HEAD) .GT. 0.5D0 * RADIUS) THEN
         WRITE (6, '(A)') ' *** THE WALL IS TOO THICK FOR THIS THEORY'
         STOP 1
      END IF
      VOLUME = PI * RADIUS**2 * (LENGTH + 4D0 / 3D0 * RADIUS)
      MASS = DENS * PI * (((RADIUS + SHELL)**2 - RADIUS**2) * LENGTH
     &     + 4D0 / 3D0 * ((RADIUS + HEAD)**3 - RADIUS**3))
      HOOP = PRESS * (RADIUS / SHELL + 0.6D0)
      DOME = PRESS * (RADIUS / HEAD + 0.2D0) / 2D0
      WRITE (6, 10) VOLUME, MASS, 2D0 * (RADIUS + SHELL), HOOP, DOME
   10 FORMAT (' VOLUME (M**3)     =', 1PD13.5 /
     &        ' STEEL MASS (KG)   =', D13.5 /
     &        ' OUTER DIAMETER (M)=', D13.5 //
     &        ' STRESSES (PA)' / 8X, 'SHELL', 9X, 'HEAD' / 2D13.5)
      END
