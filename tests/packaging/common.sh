# Sourced by each packaging test: a temporary folder to work in, and what the tests share.
# shellcheck disable=SC2034 # The tests use the variables.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
examples=$N4MCL_SOURCE/fortran_interface/examples
c_examples=$N4MCL_SOURCE/src/examples

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

skip_without() {
  for tool; do
    command -v "$tool" >/dev/null || { echo "Skipped: there is no $tool."; exit 77; }
  done
}

# Installs, then moves the tree: nothing in it may remember where it was.
# Naming the component spares the manifest of any real installation from this build.
install_package() {
  cmake --install "$N4MCL_BINARY" --prefix "$work/elsewhere" --component Unspecified >/dev/null
  prefix=$work/prefix
  mv "$work/elsewhere" "$prefix"
  libraries=$(dirname "$(find "$prefix" -name libn4mcl.a)")
}

# A repository of the working tree, which may hold changes that are not committed.
make_origin() {
  mkdir origin
  cp -R "$N4MCL_SOURCE"/{CMakeLists.txt,README.md,pyproject.toml,.gitignore,src,fortran_interface,simulators,tests} origin
  git -C origin init --quiet --initial-branch=main
  git -C origin add .
  git -C origin -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit --quiet --message=test
}

# Runs a build of one of the hs71 examples.
solves() {
  local output
  output=$("$1") || fail "$1 ended with an error: $output"
  [[ $output == *"f = 17.014"* ]] || fail "$1 printed: $output"
}

is_static() {
  [[ $(readelf --dynamic "$1") != *libn4mcl* ]] || fail "$1 needs the shared library"
}
