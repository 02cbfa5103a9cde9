// The files that listeners send back, checked against the key.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/study/key.h"

namespace thrum::study {

struct Judgement {
  const Stimulus* clip = nullptr;
  std::vector<int> values;  // one for each scale
  int plays = 0;
  double seconds = 0;  // spent on its page
  int page_order = 0;  // 1 on the listener's first page
  bool counts = true;
};

struct Listener {
  const Key* key = nullptr;
  std::string file;
  std::string id;
  std::string name;
  std::string started;
  std::string finished;
  std::string comment;
  bool automated = false;            // the browser was driven by a program
  std::vector<std::string> replies;  // one for each question
  std::vector<Judgement> judgements;
  bool counts = true;
  std::string screening;  // what screening found, if anything
};

// The result points into `keys`. Throws Error unless the file holds a whole, valid set of answers
// to one of them.
Listener parse_answers(std::string_view bytes, const std::string& path, std::span<const Key> keys);

}  // namespace thrum::study
