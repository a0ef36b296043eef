add_subdirectory(thesis)
