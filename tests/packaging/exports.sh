# The shared library is versioned, and exports the public names and nothing else.
source "$(dirname "$0")/common.sh"
skip_without nm readelf
install_package

[[ $(readelf --dynamic "$libraries/libn4mcl.so") == *"soname: [libn4mcl.so.1]"* ]] || fail "the soname"
{
  printf '%s\n' n2mcl0_ n4mcl0_ n4mcl1_ n4mclr_ n4mcls_ n4mcsr_ n4mclb_ n4mclj_ n4mclw_ __n4mcl_{modern,current}_MOD_minimize
  sed -n 's/^N4MCL_API .*\(n4mcl_[a-z_]*\)(.*/\1/p' "$prefix/include/n4mcl/n4mcl.h"
} | sort >expected
# gfortran adds a table and some helpers for each public type of the module.
nm --dynamic --defined-only --format=just-symbols "$libraries/libn4mcl.so" |
  grep -Ev '^__n4mcl_(modern|current)_MOD___.*_N4mcl_(options|request|result)$' | sort >exported
diff expected exported || fail "the exported symbols"
