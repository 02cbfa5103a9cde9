// The diagram as shapes on the canvas: where each lies, what is under a point, and how it is drawn.
#pragma once

#include <QPainterPath>
#include <QRectF>
#include <QRegion>
#include <memory>
#include <span>
#include <vector>

#include "editor/session.h"

class QPainter;

namespace thrum::editor {

struct Hit {
  enum class Part { kNothing, kWire, kBox, kRow, kSocket, kPort };

  Part part = Part::kNothing;
  int box = -1;
  int index = -1;  // of the wire, row or port

  bool operator==(const Hit&) const = default;
};

// Positions are the patch's, not the screen's.
class Scene {
 public:
  // The selected boxes stand `shift` away from their places.
  Scene(const Session& session, QPointF shift = {});

  const Diagram& diagram() const { return *diagram_; }
  const QRectF& rect(int box) const { return boxes_[box].rect; }
  const std::string& fault(int box) const { return boxes_[box].fault; }
  QPointF port(int box, int port) const;
  QPointF socket(int box, int row) const;
  const QPainterPath& wire(int index) const { return wires_[index]; }
  // Of all the boxes, or the selected ones.
  QRectF bounds(bool selected_only = false) const;

  // `reach` is how near counts as touching.
  Hit hit(QPointF point, double reach) const;
  double distance_to_wire(int index, QPointF point) const;

  struct Marks {
    Hit hover;
    int picked_wire = -1;  // drawn bright
    int lifted_wire = -1;  // not drawn
  };
  // `dirty` is in the painter's device, and only what touches it is drawn.
  void draw(QPainter& painter, const QRegion& dirty, const Marks& marks) const;

  static QPainterPath curve(QPointF from, QPointF to);
  // The parts of a curve() that lie in `areas`.
  static void draw_wire(QPainter& painter, const QPainterPath& path, const QColor& colour,
                        bool is_trigger, double width, std::span<const QRectF> areas);

 private:
  struct Shape {
    QRectF rect;
    bool selected = false;
    std::string fault{};
    std::vector<bool> wired_rows{};
    std::vector<bool> wired_ports{};
  };

  void draw_link(QPainter& painter, int index, const Marks& marks,
                 std::span<const QRectF> areas) const;
  void draw_frame(QPainter& painter, int index) const;
  void draw_words(QPainter& painter, int index, const Hit& hover) const;
  void draw_sockets(QPainter& painter, int index, const Hit& hover) const;

  std::shared_ptr<const Diagram> diagram_;
  std::optional<Source> probe_;
  std::vector<Shape> boxes_;
  std::vector<QPainterPath> wires_;
};

}  // namespace thrum::editor
