C     A simulator that keeps its state in COMMON, on many processes:
C         mpifort mpi_blocks.f $(pkg-config --cflags --libs n4mcl)
C         mpirun -n 9 ./a.out
C     Process 0 runs N4MCLB and the others simulate. Each answer goes to
C     the journal as it arrives, so the same command resumes a killed
C     job. The problem is the point of the unit ball that is nearest
C     to (1, ..., 1), without gradients.
      PROGRAM BLOCKS
      INCLUDE 'mpif.h'
      INTEGER RANK, NPROC, IERR
      CALL MPI_INIT(IERR)
      CALL MPI_COMM_RANK(MPI_COMM_WORLD, RANK, IERR)
      CALL MPI_COMM_SIZE(MPI_COMM_WORLD, NPROC, IERR)
      IF (NPROC .LT. 2) THEN
         WRITE (6, '(A)') 'This needs two processes or more.'
      ELSE IF (RANK .EQ. 0) THEN
         CALL MASTER(NPROC - 1)
      ELSE
         CALL WORKER
      END IF
      CALL MPI_FINALIZE(IERR)
      END

C     The tag of a message is the number of its point in the block, and
C     tag 0 dismisses a worker.
      SUBROUTINE MASTER(NWORK)
      INCLUDE 'mpif.h'
      INCLUDE 'n4mcl.inc'
      INTEGER NWORK, N, MAXP, NIZ
      PARAMETER (N = 16, MAXP = 64, NIZ = 200)
      INTEGER IREV, NP, KP, INDIC(MAXP), NEED(0:1,MAXP), DENSE(1), NEXT
      INTEGER NATURE(0:1), IZ(NIZ), MODE, NITER, NSIM, K, IERR
      INTEGER STATUS(MPI_STATUS_SIZE)
      DOUBLE PRECISION XP(N,MAXP), VP(0:1,MAXP), G(N), A(N,1), V(0:1)
      DOUBLE PRECISION X(N), F, C(1), DUAL(N+1), BINF(N), BSUP(N)
      DOUBLE PRECISION DZ(N4_NDZ)
      DATA X /N*0D0/, BINF /N*-1D20/, BSUP /N*1D20/, NATURE /2*0/
      DATA IZ /NIZ*0/, DZ /N4_NDZ*0D0/, DENSE /0/
      DATA IREV /0/, KP /0/, NEXT /0/, NITER /100/, NSIM /10000/
      MODE = N4_USE_SETTINGS
      IZ(N4_IZ_DIFFERENCES) = N4_DIFFERENCES_FORWARD
      CALL N4MCLJ('ball.csv', 'unit ball', ' ', IZ, NIZ)
   10 CALL N4MCLB(IREV, MAXP, NP, KP, INDIC, N, 1, 0, DENSE, DENSE,
     &     NEED, XP, VP, G, A, X, F, C, DUAL, 0D0, 0D0, 0D0, 1, 6, MODE,
     &     NITER, NSIM, BINF, BSUP, NATURE, IZ, NIZ, DZ, N4_NDZ)
      IF (IREV .EQ. 1) THEN
C        A new block: a point for each worker.
         NEXT = MIN(NP, NWORK)
         DO 20 K = 1, NEXT
            CALL MPI_SEND(XP(1,K), N, MPI_DOUBLE_PRECISION, K, K,
     &           MPI_COMM_WORLD, IERR)
   20    CONTINUE
      END IF
      IF (IREV .GT. 0) THEN
C        Whichever answers first gets the next point, if one is left.
         CALL MPI_RECV(V(0), 2, MPI_DOUBLE_PRECISION, MPI_ANY_SOURCE,
     &        MPI_ANY_TAG, MPI_COMM_WORLD, STATUS, IERR)
         KP = STATUS(MPI_TAG)
         VP(0,KP) = V(0)
         VP(1,KP) = V(1)
         IF (NEXT .LT. NP) THEN
            NEXT = NEXT + 1
            CALL MPI_SEND(XP(1,NEXT), N, MPI_DOUBLE_PRECISION,
     &           STATUS(MPI_SOURCE), NEXT, MPI_COMM_WORLD, IERR)
         END IF
         GO TO 10
      END IF
      DO 30 K = 1, NWORK
         CALL MPI_SEND(X(1), 0, MPI_DOUBLE_PRECISION, K, 0,
     &        MPI_COMM_WORLD, IERR)
   30 CONTINUE
      IF (MODE .EQ. N4_MODE_CONVERGED) THEN
         WRITE (6, '(A, F19.16, A, I5)') 'f =', F, ', simulated anew:',
     &        NSIM - IZ(N4_IZ_REPLAYED)
      END IF
      END

      SUBROUTINE WORKER
      INCLUDE 'mpif.h'
      INTEGER N, STATUS(MPI_STATUS_SIZE), IERR
      PARAMETER (N = 16)
      DOUBLE PRECISION X(N), V(0:1)
      COMMON /MODEL/ X, V
   10 CALL MPI_RECV(X(1), N, MPI_DOUBLE_PRECISION, 0, MPI_ANY_TAG,
     &     MPI_COMM_WORLD, STATUS, IERR)
      IF (STATUS(MPI_TAG) .EQ. 0) RETURN
      CALL SIMUL
      CALL MPI_SEND(V(0), 2, MPI_DOUBLE_PRECISION, 0, STATUS(MPI_TAG),
     &     MPI_COMM_WORLD, IERR)
      GO TO 10
      END

C     A NaN in V would say that the point is undefined.
      SUBROUTINE SIMUL
      INTEGER N, J
      PARAMETER (N = 16)
      DOUBLE PRECISION X(N), V(0:1)
      COMMON /MODEL/ X, V
      V(0) = 0D0
      V(1) = -1D0
      DO 10 J = 1, N
         V(0) = V(0) + (X(J) - 1D0)**2
         V(1) = V(1) + X(J)**2
   10 CONTINUE
      END
