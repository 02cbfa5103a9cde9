// Decides whose answers count.
#pragma once

#include "analysis/study/analyze/answers.h"

namespace thrum::study {

// Applies the study's rules, clearing `counts` on the listener or on pages unless `enforce` is
// false.
void screen(Listener& listener, bool enforce);

// The rules in words.
std::vector<std::string> describe_screening(const Design& design);

}  // namespace thrum::study
