// SparseLdl in a build without Eigen, where dense algebra is always chosen.
#include <stdexcept>

#include "linalg/sparse_ldl.hpp"

namespace n4mcl::linalg {

struct SparseLdl::Factors {};

bool SparseLdl::is_available() { return false; }

// As there is never an object, the members below only satisfy the linker.
SparseLdl::SparseLdl() { throw std::logic_error("this build has no sparse algebra"); }
SparseLdl::~SparseLdl() = default;

std::vector<int> SparseLdl::analyse(int /*order*/, std::span<const Entry> /*entries*/) { return {}; }
Span SparseLdl::values() { return {}; }
bool SparseLdl::factorise() { return false; }
void SparseLdl::solve_lower(Block /*panel*/) const {}
void SparseLdl::solve_lower(Span /*x*/) const {}
void SparseLdl::solve_lower_transposed(Span /*x*/) const {}
int SparseLdl::find_direction(int place, Span /*x*/) { return place; }

}  // namespace n4mcl::linalg
