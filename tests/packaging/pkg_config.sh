# pkg-config: each language links with one command and runs with no library path, statically too.
source "$(dirname "$0")/common.sh"
skip_without pkg-config readelf
install_package
export PKG_CONFIG_PATH=$libraries/pkgconfig
read -ra compile <<<"$(pkg-config --cflags n4mcl)"
read -ra link <<<"$(pkg-config --libs n4mcl)"
read -ra link_static <<<"$(pkg-config --static --libs n4mcl)"

"$FC" "$examples/hs71.f" "${link[@]}" -o fortran77
"$FC" "$examples/reverse.f" "${compile[@]}" "${link[@]}" -o with_include
"$FC" -std=f2008 "$examples/hs71_modern.f90" "${compile[@]}" "${link[@]}" -o with_module
"$CC" -std=c99 -Wall -Wextra -Wpedantic -Werror "$c_examples/hs71.c" "${compile[@]}" "${link[@]}" -o c
"$FC" -static "$examples/hs71.f" "${link_static[@]}" -o fortran77_static
"$CC" -static "$c_examples/hs71.c" "${compile[@]}" "${link_static[@]}" -o c_static
./with_include
for program in fortran77 with_module c fortran77_static c_static; do solves ./$program; done
is_static fortran77_static

# The caller's own N4MCLW takes the place of the library's, in either kind of link.
cat >own_log.f <<'FORTRAN'
      SUBROUTINE N4MCLW(IO, LINE)
      INTEGER IO
      CHARACTER*(*) LINE
      WRITE (IO, '(2A)') 'mine: ', LINE
      END
FORTRAN
"$FC" "$examples/hs71.f" own_log.f "${link[@]}" -o own_log
"$FC" -static "$examples/hs71.f" own_log.f "${link_static[@]}" -o own_log_static
for program in own_log own_log_static; do
  [[ $(./$program) == "mine: "* ]] || fail "$program did not use its own N4MCLW"
done
