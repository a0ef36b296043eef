set(module_sources module/n4mcl_c.f90 module/n4mcl_entries.f90 module/n4mcl_modern.f90
                   module/n4mcl_pattern.f90 module/n4mcl_current.f90 module/n4mcl.f90)
target_sources(
  n4mcl_objects
  PRIVATE block_entry.cpp
          bounded_entry.cpp
          bounded_stopping.cpp
          call.cpp
          direct_entries.cpp
          journal_names.cpp
          n4mclw.f90
          reverse_call.cpp
          reverse_entry.cpp
          seal.cpp
          ${module_sources})

# The include file and the compiled modules share one folder, in the build tree as after installing.
configure_file(n4mcl.inc ${n4mcl_fortran_folder}/n4mcl.inc COPYONLY)
set_target_properties(n4mcl_objects PROPERTIES Fortran_MODULE_DIRECTORY ${n4mcl_fortran_folder})

if(N4MCL_INSTALL)
  install(DIRECTORY ${n4mcl_fortran_folder}/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/n4mcl)
  # For callers with another Fortran compiler.
  install(FILES n4mclw.f90 ${module_sources} DESTINATION ${CMAKE_INSTALL_DATADIR}/n4mcl/fortran)
  install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DOCDIR}/fortran_interface)
endif()
