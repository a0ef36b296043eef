# The MPI example: any number of processes takes the same steps, and its journal resumes.
source "$(dirname "$0")/common.sh"
skip_without mpifort mpirun pkg-config readelf
install_package
read -ra flags <<<"$(PKG_CONFIG_PATH=$libraries/pkgconfig pkg-config --cflags --libs n4mcl)"
mpifort "$examples/mpi_blocks.f" "${flags[@]}" -o blocks
[[ $(readelf --dynamic "$libraries/libn4mcl.so") != *mpi* ]] || fail "the library links MPI"

# Open MPI's own settings: more processes than cores, shared memory alone, and root, as in a container.
export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
last_line() { mpirun -n "$1" ./blocks | tail -n 1; }

alone=$(last_line 2)
[[ $alone == "f = 9.00000"* ]] || fail "one worker printed: $alone"
rm ball.csv
together=$(last_line 5)
[[ $together == "$alone" ]] || fail "four workers printed: $together"

head -n 40 ball.csv >cut.csv
mv cut.csv ball.csv
recorded=$(grep -c ^values ball.csv)
resumed=$(last_line 3)
[[ ${resumed%,*} == "${alone%,*}" ]] || fail "the resumed run printed: $resumed"
((${resumed##*:} <= ${alone##*:} - recorded)) || fail "it simulated again: $resumed"
