# find_package: the installed examples build and pass, and a project in C alone links either library.
source "$(dirname "$0")/common.sh"
install_package

cmake -S "$prefix/share/doc/n4mcl/examples" -B examples -DCMAKE_PREFIX_PATH="$prefix"
cmake --build examples
ctest --test-dir examples --output-on-failure --no-tests=error

cmake -S "$N4MCL_SOURCE/tests/packaging/consumer" -B consumer -DCMAKE_PREFIX_PATH="$prefix" -DEXAMPLES="$examples"
cmake --build consumer
solves consumer/with_shared
solves consumer/with_static
is_static consumer/with_static
