// From the simulator's answer to a record, and back.
#pragma once

#include "core/exchange.hpp"
#include "run/journal/format.hpp"

namespace n4mcl::run::journal {

// A request for both is one for gradients: the run has the values already, and does not read them.
Record::Kind kind_of(const core::Exchange& exchange);

Record record_of(core::Exchange& exchange);

// The records are those of its kind at its point. The first that had the same need is its answer, whatever
// that says. Failing that, the defined ones may cover its need between them.
bool answer_from(const std::vector<Record>& records, core::Exchange& exchange);

}  // namespace n4mcl::run::journal
