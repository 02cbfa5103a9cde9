// The two places in which sounds are browsed: the panel beside the patch, and the start page.
#pragma once

#include <functional>

#include "editor/ui/browser/catalogue.h"

class QWidget;

namespace thrum::editor {

class Session;

// Opens a copy.
using OpenExample = std::function<void(const QString& path)>;

// A click auditions a patch, and a double click opens it.
QWidget* make_library_panel(Session& session, const QList<Example>& examples,
                            const OpenExample& open);

// The session of the window that holds `widget`, as its library panel knows it; else null.
Session* session_of(const QWidget* widget);

struct StartAction {
  QString text;
  std::function<void()> run;
};

QWidget* make_start_page(Session& session, const QList<Example>& examples, const OpenExample& open,
                         const QList<StartAction>& actions, const QList<StartAction>& recent);

}  // namespace thrum::editor
