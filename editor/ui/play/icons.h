// The play view's small pictures, drawn so that they are sharp at any scale and need no font.
#pragma once

#include <QColor>
#include <QRectF>
#include <functional>

#include "editor/ui/theme.h"

class QAbstractButton;
class QPainter;

namespace thrum::editor {

enum class Icon {
  kPlay,
  kStop,
  kRepeat,
  kRecord,
  kSpeaker,
  kShield,
  kLock,
  kDice,
  kCurve,
  kMidi,
  kStar,
  kClose,
  kPrevious,
  kNext
};

// As large as fits in the middle of `area`. Some are filled when `on`.
void draw_icon(QPainter& painter, Icon icon, const QRectF& area, const QColor& ink, bool on);

// It takes the colour `lit` while it is checked, which is left to its owner to say. `tip` up to its
// first full stop is its accessible name.
QAbstractButton* make_icon_button(Icon icon, const QString& name, const QString& tip,
                                  const std::function<void()>& pressed,
                                  const QColor& lit = colour::kSignal, int size = 24);

}  // namespace thrum::editor
