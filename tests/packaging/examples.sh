# find_package: the installed examples build and pass, and a project in C alone links either library.
source "$(dirname "$0")/common.sh"
install_package

for folder in fortran_interface src; do
  cmake -S "$prefix/share/doc/n4mcl/$folder/examples" -B $folder -DCMAKE_PREFIX_PATH="$prefix"
  cmake --build $folder
  ctest --test-dir $folder --output-on-failure --no-tests=error
done

cmake -S "$N4MCL_SOURCE/tests/packaging/consumer" -B consumer -DCMAKE_PREFIX_PATH="$prefix" \
  -DEXAMPLES="$c_examples"
cmake --build consumer
solves consumer/with_shared
solves consumer/with_static
is_static consumer/with_static
