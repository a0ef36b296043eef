#pragma once

#include <string>
#include <string_view>

namespace n4mcl::dispatch {

// The bytes of a file as text in which ASCII stands for itself and every line ends in '\n'. All that matters
// in a case file is ASCII, so the code page of its comments and names need not be known.
std::string plain_text(std::string_view bytes);

}  // namespace n4mcl::dispatch
