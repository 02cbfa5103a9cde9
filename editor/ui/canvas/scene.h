// The diagram as shapes on the canvas. scene.cpp says where each lies and what is under a point,
// and scene_painting.cpp draws them.
#pragma once

#include <QPainterPath>
#include <QPolygonF>
#include <QRectF>
#include <QRegion>
#include <memory>
#include <span>
#include <vector>

#include "editor/document/layout/routing.h"
#include "editor/session.h"

class QPainter;

namespace thrum::editor {

struct Hit {
  enum class Part { kNothing, kWire, kBox, kRow, kSocket, kPort, kNote };

  Part part = Part::kNothing;
  int box = -1;
  int index = -1;  // of the wire, row, port or note

  bool operator==(const Hit&) const = default;
};

// Further out, a box shows its name and type in letters that do not shrink.
inline constexpr double kMinZoomForRows = 0.64;

// Positions are the patch's, not the screen's. All the boxes of a stack have the shape of its top.
class Scene {
 public:
  // The selected boxes, or else one note, stand `shift` away from their places. Wires keep their
  // ways from an `earlier` scene where those still serve.
  Scene(const Session& session, QPointF shift = {}, const Scene* earlier = nullptr,
        int shifted_note = -1);

  const Diagram& diagram() const { return *diagram_; }
  const QRectF& rect(int box) const { return boxes_[box].rect; }
  const std::string& fault(int box) const { return boxes_[box].fault; }
  QPointF port(int box, int port) const;
  QPointF socket(int box, int row) const;
  QPainterPath wire(int index) const;
  const QRectF& note_rect(int note) const { return notes_[note]; }
  // Of all the boxes and notes, or the selected boxes.
  QRectF bounds(bool selected_only = false) const;

  // The boxes that are shown as this one, and the wires that are drawn as this one.
  std::vector<std::string> stack(int box) const;
  std::vector<int> bundle(int wire) const;

  // `reach` is how near counts as touching.
  Hit hit(QPointF point, double reach) const;
  double distance_to_wire(int index, QPointF point) const;
  // Whether a wire is drawn, and comes anywhere near the area.
  bool passes_near(int wire, const QRectF& area) const;

  struct Number {
    Slot slot;
    NumberSpan span;
    QRectF rect;

    bool operator==(const Number&) const = default;
  };
  // Those that a box shows, in order.
  std::vector<Number> numbers(int box) const;

  // The boxes that look different, if nothing else does.
  std::optional<std::vector<int>> changes_since(const Scene& earlier) const;

  struct Marks {
    Hit hover;
    int picked_wire = -1;  // drawn bright
    int lifted_wire = -1;  // not drawn
    int picked_note = -1;
  };
  // During a drag, what holds still is drawn once, and the rest over it in each frame.
  enum class Layer {
    kAll,
    kUnselected,  // without the selected boxes, their wires and frames, and the picked note
    kSelected,
    kUnmarked,  // everything, as if nothing were selected or pointed at
    kMarks,
  };
  // `dirty` is in the painter's device, and only what touches it is drawn.
  void draw(QPainter& painter, const QRegion& dirty, const Marks& marks,
            Layer layer = Layer::kAll) const;

  static QPolygonF curve(QPointF from, QPointF to);
  // The parts of a line that lie in `areas`.
  static void draw_wire(QPainter& painter, const QPolygonF& line, const QColor& colour,
                        bool is_trigger, double width, std::span<const QRectF> areas);

 private:
  class Painter;

  struct Shape {
    QRectF rect;
    int top = 0;    // of its stack
    int last = 0;   // likewise
    int count = 1;  // likewise
    bool selected = false;
    std::string fault{};
    std::vector<bool> wired_rows{};
    std::vector<bool> wired_ports{};
  };

  struct Path {
    QPolygonF line{};
    QRectF bounds{};
    int drawn_as = 0;  // the first wire that runs the same way
    bool hidden = false;
    bool provisional = false;  // found in haste, during a drag
  };

  int row_shown_for(int box, int row) const;
  void place_notes(QPointF shift, int shifted_note);
  void route(const Scene* earlier, bool dragging);

  std::shared_ptr<const Diagram> diagram_;
  std::optional<Source> probe_;
  bool solo_ = false;
  std::vector<Shape> boxes_;
  std::vector<Path> wires_;
  std::vector<QRectF> notes_;
  std::vector<Obstacle> obstacles_;  // that the wires were routed round

  // From afar, where each name stands in pixels; empty for one that has no room.
  mutable std::vector<QRectF> labels_;
  mutable double labels_zoom_ = 0;
};

}  // namespace thrum::editor
