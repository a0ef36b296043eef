! The constants of n4mcl.inc and explicit interfaces for the Fortran 77 entries. Callers use the module n4mcl.
!
! SIMUL is left EXTERNAL: an explicit interface would refuse every old simulator, which states no intents.
module n4mcl_entries
  implicit none
  include 'n4mcl.inc'

  interface
    subroutine n4mcl0(simul, n, m, x, f, c, dual, p0, eps, imp, io, mode, niter, nsim, binf, bsup, nature, &
                      iz, niz, dz, ndz, izs, rzs, dzs)
      implicit none
      external :: simul
      integer, intent(in) :: n, m, imp, io, nature(0:*), niz, ndz
      integer, intent(inout) :: mode, niter, nsim, iz(*)
      double precision, intent(in) :: p0, eps, binf(*), bsup(*)
      double precision, intent(inout) :: x(*), f, c(*), dual(*), dz(*)
      integer :: izs(*)
      real :: rzs(*)
      double precision :: dzs(*)
    end subroutine n4mcl0

    subroutine n4mcl1(simul, n, mi, me, x, f, c, dual, p0, eps, epsh, imp, io, mode, niter, nsim, binf, bsup, &
                      nature, iz, niz, dz, ndz, izs, rzs, dzs)
      implicit none
      external :: simul
      integer, intent(in) :: n, mi, me, imp, io, nature(0:*), niz, ndz
      integer, intent(inout) :: mode, niter, nsim, iz(*)
      double precision, intent(in) :: p0, eps, epsh, binf(*), bsup(*)
      double precision, intent(inout) :: x(*), f, c(*), dual(*), dz(*)
      integer :: izs(*)
      real :: rzs(*)
      double precision :: dzs(*)
    end subroutine n4mcl1

    subroutine n4mclr(irev, indic, n, mi, me, need, x, f, c, g, a, dual, p0, eps, epsh, imp, io, mode, niter, &
                      nsim, binf, bsup, nature, iz, niz, dz, ndz)
      implicit none
      integer, intent(in) :: n, mi, me, imp, io, nature(0:*), niz, ndz
      integer, intent(inout) :: irev, indic, need(0:*), mode, niter, nsim, iz(*)
      double precision, intent(in) :: p0, eps, epsh, binf(*), bsup(*)
      double precision, intent(inout) :: x(*), f, c(*), g(*), a(n, *), dual(*), dz(*)
    end subroutine n4mclr

    subroutine n2mcl0(simul, n, x, f, g, dxmin, df1, epsabs, imp, io, mode, iter, nsim, binf, bsup, iz, rz, &
                      izs, rzs, dzs)
      implicit none
      external :: simul
      integer, intent(in) :: n, imp, io
      integer, intent(inout) :: mode, iter, nsim
      double precision, intent(in) :: dxmin(*), df1, binf(*), bsup(*)
      double precision, intent(inout) :: x(*), f, g(*), epsabs
      integer :: iz(*), izs(*)
      real :: rzs(*)
      double precision :: rz(*), dzs(*)
    end subroutine n2mcl0
  end interface

end module n4mcl_entries
