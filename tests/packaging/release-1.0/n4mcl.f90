! n4mcl from Fortran 2008: minimize, the named constants, and the Fortran 77 entries with explicit interfaces.
! The manual's page is docs/fortran.md.
module n4mcl
  use n4mcl_entries
  use n4mcl_modern
  implicit none
end module n4mcl
