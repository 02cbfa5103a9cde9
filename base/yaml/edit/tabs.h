// Lets a text that is indented with tabs be edited as one that is indented with spaces.
#pragma once

#include <string>
#include <string_view>

namespace thrum {

class Tabs {
 public:
  // Of a text that parse_yaml() accepts, which must outlive this.
  explicit Tabs(std::string_view original);

  const std::string& spaced() const { return spaced_; }

  // An edit of spaced(), indented like the original. The lines that it kept are as they were.
  std::string restore(std::string_view edited) const;

 private:
  std::string_view original_;
  std::string spaced_;
  int width_ = 0;
};

}  // namespace thrum
