// The view of the patch's boxes and wires (canvas.cpp), the gestures that edit them
// (canvas_gestures.cpp, canvas_wiring.cpp), and its own keys, menu and drops (canvas_commands.cpp).
#pragma once

#include <QPixmap>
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
  // The selected boxes, or the wire, note or frame that was clicked.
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
  void leaveEvent(QEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;

 private:
  using Wire = std::pair<Source, Slot>;

  // A wire in the hand has one end fixed.
  struct LooseWire {
    std::optional<Source> from{};
    std::optional<Slot> to{};
    std::vector<Wire> lifted{};  // several, where they are drawn as one
    QPointF anchor{};
    bool is_trigger = false;
  };

  // What a loose wire could become.
  struct Landing {
    QString label;
    std::string result;  // to show before it is dropped
    Session::Edit edit;  // empty if it is back where it was
  };

  struct Drag {
    enum class Kind { kNone, kPan, kNumber, kBand, kMove, kNote, kWire };

    Kind kind = Kind::kNone;
    QPoint start{};
    QPoint now{};
    bool moved = false;
    Hit pressed{};
    std::vector<std::string> kept{};  // of the selection, under a band
    LooseWire wire{};
    std::string refusal{};
    std::string result{};
    Scene::Number number{};
    std::string formula{};  // that holds the number, as it was
    double travel = 0;      // of the number, in pixels
    QPixmap backdrop{};     // what holds still
  };

  struct Command {
    QString text;
    QKeySequence key;
    std::function<void()> run;
  };

  void refresh();
  void update_around(const QRectF& area);
  Hit hit_at(QPointF pixel) const;
  std::optional<Scene::Number> number_at(QPointF pixel) const;
  QString tip_at(QPointF pixel) const;
  void hover(const Hit& hit, const std::optional<Scene::Number>& number = {});
  void draw_scene(QPainter& painter, const QRegion& area, Scene::Layer layer) const;
  void draw_grid(QPainter& painter, const QRect& area) const;
  void draw_drag(QPainter& painter) const;

  void press_box(bool extends);
  void press_note();
  void drag_band();
  void drag_boxes();
  void drag_number(double pixels);
  void drop_boxes(const Drag& drag, int onto_wire);
  void click(const Drag& drag, const QMouseEvent& event);
  // Over the canvas, at a point of the patch.
  void ask_for_text(QPointF at, double width, const std::string& text,
                    const std::function<void(const std::string&)>& entered);
  void ask_for_note_text(int note);

  void press_wire();
  void drag_wire(bool plain);
  void drop_wire(const Drag& drag, bool plain);
  std::vector<Wire> wires_drawn_as(int wire) const;
  void unwire(const std::vector<Wire>& wires);
  // With none, `refusal` says why. A `plain` wire replaces a number, and is added to a formula.
  std::vector<Landing> landings(const LooseWire& wire, const Hit& hit, bool plain,
                                std::string& refusal) const;
  Landing joining(const LooseWire& wire, const Source& from, const Slot& to, bool plain) const;
  std::optional<Landing> shaping(const LooseWire& wire, const std::vector<Wire>& sounds) const;
  void ask_to_add_at(QPoint pixel, const LooseWire& wire);

  // Those that suit the selection, or the wire that was clicked.
  std::vector<Command> commands();
  void add_wire_commands(std::vector<Command>& all);
  void add_layout_commands(std::vector<Command>& all);
  std::optional<Command> command_for(const QKeyEvent& event);
  void show_menu(QPoint screen_position);
  void unfold(const std::vector<std::string>& ids);

  Session& session_;
  Scene scene_;
  Scene::Marks marks_;
  std::optional<Scene::Number> hovered_number_;
  Drag drag_;
  double zoom_ = 1;
  QPoint offset_;
  bool fitted_ = true;  // and so follows the window's size
};

}  // namespace thrum::editor
