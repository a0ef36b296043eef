# FetchContent from a git URL: the libraries are built, and nothing else reaches the including project.
# This is also the build without Eigen.
source "$(dirname "$0")/common.sh"
skip_without git readelf

make_origin

cmake -S "$N4MCL_SOURCE/tests/packaging/consumer" -B consumer -DN4MCL_URL="file://$work/origin" \
  -DEXAMPLES="$c_examples" -DBUILD_TESTING=ON -DCMAKE_EXPORT_COMPILE_COMMANDS=ON \
  -DCMAKE_DISABLE_FIND_PACKAGE_Eigen3=ON 2>&1 | tee configured.log
grep -q "without sparse algebra" configured.log || fail "the build does not say that it lacks Eigen"
cmake --build consumer --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}"
solves consumer/with_shared
solves consumer/with_static
is_static consumer/with_static
consumer/without_eigen

[[ $(ctest --test-dir consumer --show-only) == *"Total Tests: 0"* ]] || fail "tests leaked"
grep -qx 'CMAKE_BUILD_TYPE:STRING=' consumer/CMakeCache.txt || fail "the build type was changed"
command=$(grep '"command".*hs71\.c' consumer/compile_commands.json)
[[ ! $command =~ \ -(W|f|O|D|std) ]] || fail "flags leaked: $command"
[[ $command != *n4mcl-src/src\ * ]] || fail "the private headers leaked: $command"
[[ ! -e consumer/_deps/n4mcl-build/simulators ]] || fail "the commands were built"
cmake --install consumer --prefix "$work/installed"
[[ ! -e installed ]] || fail "install rules leaked"
