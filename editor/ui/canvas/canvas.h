// The view of the patch's boxes and wires, and the gestures that edit them.
#pragma once

#include <QWidget>
#include <functional>
#include <optional>

#include "editor/ui/canvas/scene.h"

namespace thrum::editor {

class Canvas final : public QWidget {
 public:
  explicit Canvas(Session& session);

  const Scene& scene() const { return scene_; }
  QPoint to_screen(QPointF point) const { return (point * zoom_ + offset_).toPoint(); }
  QPointF to_scene(QPointF point) const { return (point - offset_) / zoom_; }
  // Under the pointer, or else in the middle.
  Point insertion_point() const;

  double zoom() const { return zoom_; }
  void zoom_by(double factor, std::optional<QPointF> about = {});
  void pan_by(QPoint pixels);
  void fit(bool selection = false);

  void ask_to_add();
  void ask_to_rename();
  // The selected boxes, or the wire that was clicked.
  void delete_selected();

  // Called for a double click on a sub-patch.
  std::function<void()> on_enter;

 protected:
  bool event(QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  // A wire in the hand has one end fixed.
  struct LooseWire {
    std::optional<Source> from{};
    std::optional<Slot> to{};
    std::optional<Slot> lifted_from{};
    QPointF anchor{};
    bool is_trigger = false;
  };

  struct Drag {
    enum class Kind { kNone, kPan, kBand, kMove, kWire };

    Kind kind = Kind::kNone;
    QPoint start{};
    QPoint now{};
    bool moved = false;
    Hit pressed{};
    std::vector<std::string> kept{};  // of the selection, under a band
    LooseWire wire{};
    std::string refusal{};
  };

  void refresh();
  Hit hit_at(QPointF pixel) const;
  QString tip_at(QPointF pixel) const;
  void hover(const Hit& hit);
  void draw_grid(QPainter& painter, const QRect& area) const;
  void draw_drag(QPainter& painter) const;

  void press_box(bool extends);
  void press_wire();
  void drag_band();
  void drag_boxes();
  void drag_wire();
  void drop_boxes(const Drag& drag, int onto_wire);
  void drop_wire(const Drag& drag);
  void click(const Drag& drag, const QMouseEvent& event);

  // The wires that a loose one could become at `hit`, and else why there are none.
  std::vector<std::pair<Source, Slot>> landings(const LooseWire& wire, const Hit& hit,
                                                std::string& refusal) const;
  void land(const LooseWire& wire, const Source& from, const Slot& to);
  void ask_to_add_at(QPoint pixel, const LooseWire& wire);

  Session& session_;
  Scene scene_;
  Scene::Marks marks_;
  Drag drag_;
  double zoom_ = 1;
  QPoint offset_;
  bool fitted_ = true;  // and so follows the window's size
};

}  // namespace thrum::editor
