# A program's own routines under the names of level 1 of the BLAS stay its own, with either library.
source "$(dirname "$0")/common.sh"
skip_without pkg-config readelf
install_package
export PKG_CONFIG_PATH=$libraries/pkgconfig
read -ra link <<<"$(pkg-config --libs n4mcl)"
read -ra link_static <<<"$(pkg-config --static --libs n4mcl)"

program=$N4MCL_SOURCE/tests/packaging/consumer/own_routines.f
"$FC" "$program" "${link[@]}" -o shared
"$FC" -static "$program" "${link_static[@]}" -o static
is_static static
./shared || fail "the shared library"
./static || fail "the static library"

# The manual names every routine that the library takes from BLAS and LAPACK.
for routine in $(nm --dynamic --undefined-only --format=just-symbols "$libraries/libn4mcl.so" | sed -n 's/^\([a-z0-9]*\)_$/\1/p'); do
  grep -q "\`${routine^^}\`" "$N4MCL_SOURCE/docs/porting.md" || fail "porting.md does not name $routine"
done
