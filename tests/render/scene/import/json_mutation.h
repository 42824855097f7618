#pragma once

#include <random>
#include <string>

namespace farframe::test {

/// Changes one value: by one, to another of the text's own, or to an awkward one. What is not JSON stays as it is.
void mutateJson(std::string& text, std::minstd_rand& random);

}  // namespace farframe::test
