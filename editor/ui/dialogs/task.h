// Work on another thread, whose result is taken up on the window's.
#pragma once

#include <QObject>
#include <atomic>
#include <functional>
#include <thread>

namespace thrum::editor {

class Task final : public QObject {
 public:
  using Step = std::function<void()>;
  // It calls `poll` now and then, which throws once the work is not wanted, and returns what the
  // window's thread is to do next.
  using Work = std::function<Step(const Step& poll)>;

  ~Task() override { stop(); }

  // Stops any earlier work. `failed` gets the text of an exception.
  void start(Work work, std::function<void(const QString&)> failed);
  // Waits for the thread. Nothing more is heard of its work.
  void stop();
  bool is_running() const { return thread_.joinable(); }
  // For the work, to have a step run on the window's thread meanwhile.
  void post(Step step);

 private:
  std::thread thread_;
  std::atomic<bool> stopping_ = false;
};

}  // namespace thrum::editor
