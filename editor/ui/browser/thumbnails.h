// The browser's waveforms, drawn one by one on another thread and kept on disk.
#pragma once

#include <QHash>

#include "editor/ui/browser/search.h"
#include "editor/ui/browser/waveform.h"
#include "editor/ui/dialogs/task.h"

namespace thrum::editor {

// Whether any that has been asked for is still to come.
bool thumbnails_pending();

class Thumbnails {
 public:
  explicit Thumbnails(std::function<void()> arrived) : arrived_(std::move(arrived)) {}
  ~Thumbnails();

  // Null until it is there. It is empty for a sound that cannot be played.
  const Waveform* find(const Match& sound);
  // Of those not yet begun.
  void forget_requests() { queue_.clear(); }

 private:
  void start_next();

  std::function<void()> arrived_;
  QHash<QString, Waveform> done_;
  QList<Match> queue_;
  bool busy_ = false;
  Task task_;
};

}  // namespace thrum::editor
