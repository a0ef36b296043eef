# Shared by simulators/run, tests/run and .ci/run, which source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
# shellcheck disable=SC2034 # The scripts pass it to need.
toolchain=(g++ gfortran cmake make ninja-build libopenblas-dev liblapack-dev libeigen3-dev)

# Installs those of the named Debian packages that are missing, and says so first.
need() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian. Going on, as if the equivalents of these were installed: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      exit 1
    fi
    as_root=(sudo)
  fi
  echo "Installing from Debian, with ${as_root[*]:+sudo }apt-get: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --yes --no-install-recommends "${missing[@]}" >&2
}

# configure FOLDER [CMAKE OPTION...]. A folder that is configured already keeps its generator.
configure() {
  local generator=
  command -v ninja >/dev/null && generator=Ninja
  CMAKE_GENERATOR=${CMAKE_GENERATOR:-${generator:-Unix Makefiles}} \
    cmake -S "$root" -B "$@" --log-level=WARNING >&2
}

# build FOLDER [TARGET...]
build() {
  cmake --build "$1" --parallel "$jobs" ${2:+--target "${@:2}"} >&2
}

# run_tests FOLDER [CTEST OPTION...]. The tests run side by side, so each gets one BLAS thread.
run_tests() {
  OPENBLAS_NUM_THREADS=1 ctest --test-dir "$@" --parallel "$jobs" --output-on-failure --no-tests=error
}
