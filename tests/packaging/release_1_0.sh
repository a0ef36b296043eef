# Programs compiled against release 1.0 run with this shared library, in each language.
source "$(dirname "$0")/common.sh"
install_package
old=$N4MCL_SOURCE/tests/packaging/release-1.0
link=(-L"$libraries" -ln4mcl "-Wl,-rpath,$libraries")

# Only the .mod files are made, so the module's code is that of the library.
"$FC" -fsyntax-only -I"$old" "$old"/n4mcl_{c,entries,modern}.f90 "$old/n4mcl.f90"
"$FC" "$old/module_test.f90" "${link[@]}" -o module
"$FC" -I"$old" "$old/fortran77_test.f" "${link[@]}" -o fortran77
"$FC" -I"$old" "$old/reverse.f" "${link[@]}" -o reverse
"$CC" -I"$old" "$old/c_interface_test.c" "${link[@]}" -lm -o c
"$CXX" -std=c++20 -I"$old" "$old/hs71.cpp" "${link[@]}" -o cpp
for program in module fortran77 reverse c; do ./$program || fail "$program"; done
solves ./cpp
