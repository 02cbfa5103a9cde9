// Tells decimal commas and points from the marks that group thousands, across one CSV file.
#pragma once

#include <string>
#include <string_view>

namespace thrum {

class DecimalMarks {
 public:
  explicit DecimalMarks(char delimiter) : delimiter_(delimiter) {}

  // Call this for every number in the file before with_point().
  void observe(std::string_view number);

  // `number` with a decimal point. Throws Error for one such as "1,250", unless the rest of the
  // file shows what its mark means.
  std::string with_point(std::string number) const;

 private:
  char delimiter_;
  bool seen_comma_ = false;
  bool seen_point_ = false;
};

}  // namespace thrum
