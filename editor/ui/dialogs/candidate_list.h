// The patches that `thrum fit auto --candidates` has kept, to be heard beside the original.
#pragma once

#include <QWidget>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "editor/ui/dialogs/task.h"

namespace thrum::editor {

struct Candidate {
  QString title;
  QString patch;
  QString facts;  // a line on how it varies, what it replays and its size
  double likeness = 0;
  bool is_best = false;
};

// The best first. Throws Error.
std::vector<Candidate> read_candidates(const QString& folder);
// Writes it with its files, whole or not at all, and never over one of `sources`. Throws Error.
void keep_candidate(const Candidate& candidate, const std::string& patch_path,
                    std::span<const std::string> sources);

class CandidateRow;

class CandidateList final : public QWidget {
 public:
  // Choosing a row plays it: `play` gets its patch's path.
  CandidateList(std::vector<Candidate> candidates, double original_seconds,
                const std::function<void(const QString&)>& play);

  const Candidate& chosen() const;

 private:
  std::vector<Candidate> candidates_;
  std::vector<CandidateRow*> rows_;
  Task drawing_;
};

}  // namespace thrum::editor
