// One sound in the browser: a card on the start page, or a row of the panel. It can be dragged out,
// as its file.
#pragma once

#include <QPushButton>
#include <functional>

#include "editor/ui/browser/search.h"

namespace thrum::editor {

class IconButton;
class Thumbnails;

class Tile final : public QPushButton {
 public:
  // A click opens a card, and plays a row.
  enum class Look { kCard, kRow };
  struct Actions {
    std::function<void(const Match&)> listen;
    std::function<void(const Match&)> open;
    std::function<void(const Match&)> star;
  };

  Tile(QWidget* parent, Match sound, Look look, Thumbnails& thumbnails, const Actions& actions);

  static int height_of(Look look);
  const Match& sound() const { return sound_; }
  void show_state(bool is_heard, bool is_favourite);

 protected:
  void paintEvent(QPaintEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  void paint_card(QPainter& painter);
  void paint_row(QPainter& painter);
  QString title() const;
  QColor hue() const;

  Match sound_;
  Look look_;
  Thumbnails& thumbnails_;
  const Actions& actions_;
  IconButton* play_ = nullptr;
  IconButton* star_;
  bool is_heard_ = false;
  QPoint pressed_at_;
};

}  // namespace thrum::editor
