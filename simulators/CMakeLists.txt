add_subdirectory(thesis)
add_subdirectory(dispatch)
