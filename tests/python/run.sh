# Builds a wheel as pip does from a git URL, with no Fortran compiler, installs it in a fresh environment outside
# the checkout, and runs the package's tests on that.
source "$(dirname "$0")/../packaging/common.sh"
skip_without python3 git gfortran
python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { echo "Skipped: Python is too old."; exit 77; }

make_origin
python3 -m venv environment
export PATH=$work/environment/bin:$PATH PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONDONTWRITEBYTECODE=1
FC=/bin/false pip wheel --quiet --no-deps --wheel-dir wheels "git+file://$work/origin"
wheel=(wheels/n4mcl-*-py3-none-*.whl)
pip install --quiet --no-compile "${wheel[0]}"
python "$c_examples/hs71.py" | grep -q "f = 17.014" || fail "the example, without the extras"
pip install --quiet --no-compile "${wheel[0]}[dask,openmdao]" pytest pytest-timeout
unset PYTHONDONTWRITEBYTECODE
PYTHONPYCACHEPREFIX=$work/compiled pytest --quiet --timeout=120 \
  -p no:cacheprovider --basetemp=tests "$N4MCL_SOURCE/tests/python"
