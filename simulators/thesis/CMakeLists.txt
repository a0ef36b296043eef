function(n4mcl_fortran77 target)
  n4mcl_warnings(${target})
  # Modulopt fixes a simulator's arguments, whether it uses them or not.
  target_compile_options(${target} PRIVATE
                         "$<$<COMPILE_LANG_AND_ID:Fortran,GNU>:-fimplicit-none;-Wno-unused-dummy-argument>")
endfunction()

add_library(n4mcl_thesis_problems STATIC
  catalogue.cpp
  records.f
  selection.f
  problems/barnes.f
  problems/bartholomew_biggs.f
  problems/beuneu.f
  problems/bracken.f
  problems/cattle_feed.f
  problems/colville3.f
  problems/evtushenko.f
  problems/fletcher_lill.f
  problems/hexagon.f
  problems/membrane.f
  problems/miele.f
  problems/shell.f
  problems/tools.f
  problems/triangle.f
  problems/unconstrained.f
  problems/us_steel.f
  problems/wong1.f
  problems/wong2.f)
target_include_directories(n4mcl_thesis_problems PUBLIC ..)
n4mcl_fortran77(n4mcl_thesis_problems)

add_executable(n4mcl-thesis driver/arguments.f driver/main.f driver/run.f driver/tables.f)
target_link_libraries(n4mcl-thesis PRIVATE n4mcl_thesis_problems n4mcl::n4mcl)
set_target_properties(n4mcl-thesis PROPERTIES LINKER_LANGUAGE Fortran)
n4mcl_fortran77(n4mcl-thesis)
install(TARGETS n4mcl-thesis)
