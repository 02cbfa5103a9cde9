#include "editor/ui/dialogs/task.h"

#include <QCoreApplication>
#include <stdexcept>

namespace thrum::editor {

void Task::start(Work work, std::function<void(const QString&)> failed) {
  stop();
  thread_ = std::thread([this, work = std::move(work), failed = std::move(failed)] {
    Step next;
    try {
      next = work([this] {
        if (stopping_) throw std::runtime_error("stopped");
      });
    } catch (const std::exception& error) {
      next = [failed, cause = QString::fromUtf8(error.what())] { failed(cause); };
    }
    post([this, next = std::move(next)] {
      thread_.join();
      next();
    });
  });
}

void Task::stop() {
  stopping_ = true;
  if (thread_.joinable()) thread_.join();
  stopping_ = false;
  QCoreApplication::removePostedEvents(this);
}

void Task::post(Step step) {
  QMetaObject::invokeMethod(this, std::move(step), Qt::QueuedConnection);
}

}  // namespace thrum::editor
