// Seeded property tests: a failure is repeatable, and RapidCheck shrinks it. RC_PARAMS sets another
// seed or more cases.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cstdlib>
#include <string>

namespace thrum::test {

// RapidCheck reads its settings once, so a program's first check decides the count.
template <class Property>
void check(int cases, Property property) {
  setenv("RC_PARAMS", ("seed=1 max_success=" + std::to_string(cases)).c_str(), 0);
  EXPECT_TRUE(rc::check(property));
}

// From 0 to count - 1.
inline int pick(int count) { return *rc::gen::resize(100, rc::gen::inRange(0, count)); }

}  // namespace thrum::test
