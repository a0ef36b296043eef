#include <iostream>

#include "dispatch/command.hpp"

int main(int count, char** words) {
  return n4mcl::dispatch::run_command({words + 1, words + count}, std::cout, std::cerr);
}
