// The pop-up that finds a node, an input or an output as its name is typed.
#pragma once

#include <QPoint>
#include <functional>

#include "editor/document/offers.h"

class QWidget;

namespace thrum::editor {

// Returns at once. `chosen` is called after the menu has closed, unless it was dismissed.
void show_add_menu(QWidget* parent, QPoint screen_position, const Registry& registry,
                   std::function<void(const Offer&)> chosen);

}  // namespace thrum::editor
