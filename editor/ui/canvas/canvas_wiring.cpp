// A wire in the hand, and what becomes of it where it is dropped.
#include <QMenu>
#include <algorithm>

#include "editor/document/layout/shape.h"
#include "editor/document/modulation.h"
#include "editor/document/wiring.h"
#include "editor/ui/canvas/add_menu.h"
#include "editor/ui/canvas/canvas.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

using Part = Hit::Part;

// Wires a new box to the fixed end of a loose wire, if anything on it fits.
void wire_up(Draft& draft, const std::string& id, const std::optional<Source>& from,
             const std::optional<Slot>& to) {
  const auto diagram = draft.diagram();
  if (from) {
    std::vector<Slot> fitting = slots_for(draft.root(), *diagram, *from, id);
    // A control is meant for the level of a new source.
    const auto gain = std::ranges::find(fitting, "gain", &Slot::param);
    if (gain != fitting.end() && diagram->at(id).type.category == "sources") fitting[0] = *gain;
    if (!fitting.empty()) connect_as_meant(draft, *from, fitting[0]);
  }
  for (const Port& port : diagram->at(id).type.outputs) {
    if (to && wire_refusal(draft.root(), *diagram, {id, port.name}, *to).empty())
      return connect_as_meant(draft, {id, port.name}, *to);
  }
}

}  // namespace

std::vector<Canvas::Wire> Canvas::wires_drawn_as(int wire) const {
  const Diagram& diagram = scene_.diagram();
  std::vector<Wire> wires;
  for (const int i : scene_.bundle(wire))
    wires.emplace_back(diagram.source(diagram.wires[i]), diagram.slot(diagram.wires[i]));
  return wires;
}

void Canvas::unwire(const std::vector<Wire>& wires) {
  session_.edit("Unwire", [&](Draft& draft) {
    for (const auto& [from, to] : wires) editor::disconnect(draft, from, to);
  });
}

// A press on a wire, or on a socket that has some, takes hold of that wire or the socket's last.
void Canvas::press_wire() {
  const Diagram& diagram = scene_.diagram();
  Hit& hit = drag_.pressed;
  drag_.kind = Drag::Kind::kWire;
  for (int i = std::ssize(diagram.wires) - 1; i >= 0 && hit.part == Part::kSocket; --i) {
    if (diagram.wires[i].to == hit.box && diagram.wires[i].row == hit.index)
      hit = {Part::kWire, -1, scene_.bundle(i)[0]};
  }
  if (hit.part == Part::kWire) {
    const Link& link = diagram.wires[hit.index];
    drag_.wire = {diagram.source(link),
                  {},
                  wires_drawn_as(hit.index),
                  scene_.port(link.from, link.port),
                  link.is_trigger};
    return;
  }
  const Box& box = diagram.boxes[hit.box];
  if (hit.part == Part::kPort) {
    const Port& port = box.type.outputs[hit.index];
    drag_.wire = {
        Source{box.id, port.name}, {}, {}, scene_.port(hit.box, hit.index), port.is_trigger};
  } else {
    const bool is_trigger =
        box.type.params[box.rows[hit.index].param].kind == Param::Kind::kTrigger;
    drag_.wire = {{}, box.slot(hit.index), {}, scene_.socket(hit.box, hit.index), is_trigger};
  }
}

void Canvas::drag_wire(bool plain) {
  if (drag_.pressed.part == Part::kWire) marks_.lifted_wire = drag_.pressed.index;
  Hit hit = hit_at(drag_.now);
  const std::vector<Landing> ways = landings(drag_.wire, hit, plain, drag_.refusal);
  drag_.result = ways.size() == 1 ? ways[0].result : "";
  if (hit.part == Part::kRow && drag_.wire.from) hit.part = Part::kSocket;
  hover(ways.empty() ? Hit{} : hit);
}

// A stack stands for all its boxes. Between two of one size, the wires run one to one.
Canvas::Landing Canvas::joining(const LooseWire& wire, const Source& from, const Slot& to,
                                bool plain) const {
  const Diagram& diagram = scene_.diagram();
  Landing landing{plain_caption(qt(wire.to ? from.port : to.param)), "", {}};
  if (std::ranges::count(wire.lifted, to, &Wire::second) > 0) return landing;
  if (!plain) {
    landing.result = (to.param.empty() ? diagram.at(to.box).name : to.param) + ": " +
                     formula_with_wire(session_.document().root(), diagram, from, to);
  }
  landing.edit = [lifted = wire.lifted, sources = scene_.stack(diagram.index.at(from.box)),
                  targets = scene_.stack(diagram.index.at(to.box)), from, to, plain](Draft& draft) {
    for (const auto& [source, slot] : lifted) editor::disconnect(draft, source, slot);
    for (std::size_t s = 0; s < sources.size(); ++s) {
      for (std::size_t t = 0; t < targets.size(); ++t) {
        const Source source{sources[s], from.port};
        const Slot slot{targets[t], to.param, to.index};
        if ((s != t && sources.size() == targets.size()) ||
            (s + t > 0 && !wire_refusal(draft.root(), *draft.diagram(), source, slot).empty()))
          continue;
        (plain ? editor::connect : connect_as_meant)(draft, source, slot);
      }
    }
  };
  return landing;
}

std::optional<Canvas::Landing> Canvas::shaping(const LooseWire& wire,
                                               const std::vector<Wire>& sounds) const {
  constexpr std::size_t kMaxWires = 64;
  const Diagram& diagram = scene_.diagram();
  if (!wire.from || !wire.lifted.empty() || sounds.empty() || sounds.size() > kMaxWires) return {};
  const Source control = *wire.from;
  for (const auto& [sound, to] : sounds) {
    if (!can_shape(session_.document().root(), diagram, control, sound, to)) return {};
  }
  return Landing{"Shape Its Sound", control.box + " shapes " + sounds[0].first.box,
                 [control, sounds](Draft& draft) {
                   for (const auto& [sound, to] : sounds) shape_wire(draft, control, sound, to);
                 }};
}

std::vector<Canvas::Landing> Canvas::landings(const LooseWire& wire, const Hit& hit, bool plain,
                                              std::string& refusal) const {
  refusal.clear();
  std::vector<Landing> ways;
  const auto offer_shaping = [&](const std::vector<Wire>& sounds) {
    if (std::optional<Landing> way = shaping(wire, sounds)) ways.push_back(std::move(*way));
  };
  if (hit.part == Part::kWire) offer_shaping(wires_drawn_as(hit.index));
  if (hit.box < 0) return ways;
  const Diagram& diagram = scene_.diagram();
  const Box& box = diagram.boxes[hit.box];
  std::vector<Wire> wires;
  if (wire.to) {
    for (int p = 0; p < std::ssize(box.type.outputs); ++p) {
      if (hit.part != Part::kPort || hit.index == p)
        wires.emplace_back(Source{box.id, box.type.outputs[p].name}, *wire.to);
    }
  } else if (hit.part == Part::kRow || hit.part == Part::kSocket) {
    wires.emplace_back(*wire.from, box.slot(hit.index));
  } else if (hit.part != Part::kPort || box.id != wire.from->box) {
    std::vector<Wire> sounds;
    for (const Link& link : diagram.wires) {
      if (scene_.rect(link.from) == scene_.rect(hit.box) &&
          (hit.part != Part::kPort || link.port == hit.index))
        sounds.emplace_back(diagram.source(link), diagram.slot(link));
    }
    offer_shaping(sounds);
    if (hit.part == Part::kPort && !ways.empty()) return ways;
    for (const Param& param : box.type.params)
      wires.emplace_back(*wire.from, Slot{box.id, param.name});
    if (wires.empty()) refusal = "'" + box.name + "' takes no wire";
  }
  for (const auto& [from, to] : wires) {
    const bool is_back = std::ranges::count(wire.lifted, to, &Wire::second) > 0;
    const std::string why =
        is_back ? "" : wire_refusal(session_.document().root(), diagram, from, to);
    if (why.empty()) ways.push_back(joining(wire, from, to, plain));
    if (refusal.empty()) refusal = why;
  }
  if (!ways.empty()) refusal.clear();
  return ways;
}

void Canvas::drop_wire(const Drag& drag, bool plain) {
  const LooseWire& wire = drag.wire;
  const Hit hit = hit_at(drag.now);
  std::string refusal;
  const std::vector<Landing> ways = landings(wire, hit, plain, refusal);
  const auto land = [this](const Landing& way) {
    if (way.edit) session_.edit("Wire", way.edit);
  };
  if (ways.size() == 1) {
    land(ways[0]);
  } else if (!ways.empty()) {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    for (const Landing& way : ways) menu->addAction(way.label, this, [land, way] { land(way); });
    menu->popup(mapToGlobal(drag.now));
  } else if (hit.box < 0) {
    wire.lifted.empty() ? ask_to_add_at(drag.now, wire) : unwire(wire.lifted);
  } else if (!refusal.empty()) {
    session_.notify(refusal);
  }
}

void Canvas::ask_to_add() {
  const Point at = insertion_point();
  ask_to_add_at(to_screen({at.x, at.y}), {});
}

void Canvas::ask_to_add_at(QPoint pixel, const LooseWire& wire) {
  const QPointF at = to_scene(pixel);
  show_add_menu(this, mapToGlobal(pixel), session_.registry(),
                [this, at, wire](const Offer& offer) {
                  session_.edit_and_place("Add " + offer.title, [&](Draft& draft) {
                    const std::string id = add_offer(draft, offer);
                    const double width = wire.to ? size_of(draft.diagram()->at(id)).x : 0;
                    wire_up(draft, id, wire.from, wire.to);
                    return Positions{{id, {at.x() - width, at.y() - kHeaderHeight / 2}}};
                  });
                  setFocus();
                });
}

}  // namespace thrum::editor
