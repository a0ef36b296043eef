# CPack: the .deb states its dependencies, and what it holds builds and runs a program.
source "$(dirname "$0")/common.sh"
skip_without cpack dpkg-deb dpkg-shlibdeps file pkg-config

cpack --config "$N4MCL_BINARY/CPackConfig.cmake" -B .
depends=$(dpkg-deb --field n4mcl_*.deb Depends)
[[ $depends == *libgfortran* && $depends == *libstdc++* && $depends == *blas* ]] || fail "Depends: $depends"
dpkg-deb --extract n4mcl_*.deb root
PKG_CONFIG_PATH=$(dirname "$(find "$work/root/usr" -name n4mcl.pc)")
export PKG_CONFIG_PATH
read -ra flags <<<"$(pkg-config --cflags --libs n4mcl)"
"$FC" "$examples/hs71_modern.f90" "${flags[@]}" -o program
solves ./program
for command in root/usr/bin/*; do
  "$command" --help >/dev/null || fail "$command does not start"
done
