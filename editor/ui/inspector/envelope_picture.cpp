// An envelope as a picture, whose corners set its times.
#include <algorithm>
#include <cmath>

#include "base/yaml/edit/tree.h"
#include "editor/document/edits.h"
#include "editor/document/scale.h"
#include "editor/ui/inspector/picture.h"

namespace thrum::editor {
namespace {

// Each stage's width grows with the logarithm of its time, so that 1 ms and 10 s both show.
class Envelope final : public Picture {
 public:
  Envelope(Session& session, std::string box)
      : Picture(session, 110,
                "Drag a handle sideways to set its time, and the end of the decay upward to set "
                "the sustain."),
        box_(std::move(box)) {}

  void refresh() override {
    const Box& box = session_.diagram().at(box_);
    const auto text = [&](const std::string& name) {
      return value_of(session_.document().root(), box, name).text;
    };
    const auto number = [&](const Param* param) {
      return text(param->name).empty() ? param->default_value : constant_value(text(param->name));
    };
    const Param* sustain = box.param("sustain");
    sustain_ = sustain != nullptr ? number(sustain) : std::nullopt;
    if (held_ < 0) releases_ = sustain_ > 0 || !text("release").empty();
    stages_.clear();
    for (const std::string name : {"attack", "hold", "decay", "release"}) {
      const Param* param = box.param(name);
      if (param == nullptr || (name == "hold" && text(name).empty()) ||
          (name == "release" && !releases_))
        continue;
      stages_.push_back({*param, number(param)});
    }
    handles_.clear();
    double x = 0;
    for (const Stage& stage : stages_) {
      x += kTimes.position(stage.seconds.value_or(stage.param.default_value)) / stages_.size();
      handles_ << QPointF(x, stage.param.name == "decay"     ? sustain_.value_or(0)
                             : stage.param.name == "release" ? 0
                                                             : 1);
    }
    update();
  }

 private:
  static constexpr Scale kTimes{1e-4, 20, true};

  struct Stage {
    Param param;
    std::optional<double> seconds;  // none for a formula, which a drag leaves alone
  };

  void draw(QPainter& painter) const override {
    QPolygonF line{QPointF(0, 0)};
    for (int i = 0; i < handles_.size(); ++i) {
      const QPointF from = line.back();
      const bool falls = handles_[i].y() < from.y();
      for (double done = 0; falls && done < 1; done += 0.025) {
        line << QPointF(std::lerp(from.x(), handles_[i].x(), done),
                        std::lerp(handles_[i].y(), from.y(), std::pow(1e-3, done)));
      }
      line << handles_[i];
      const Stage& stage = stages_[i];
      const QRectF room(area().left() + i * area().width() / stages_.size(), height() - 17,
                        area().width() / stages_.size(), 15);
      const std::string time = stage.seconds ? spell_value(stage.param, *stage.seconds) : "wired";
      painter.drawText(
          room, Qt::AlignCenter,
          qt((stages_.size() > 2 ? stage.param.name.substr(0, 1) : stage.param.name) + ' ' + time));
    }
    draw_shape(painter, line);
  }

  void drag(int handle, QPointF to, Qt::KeyboardModifiers /*keys*/) override {
    const Stage stage = stages_[handle];
    const double width = to.x() - (handle > 0 ? handles_[handle - 1].x() : 0);
    const double level = to.y() < 0.04 ? 0 : std::min(to.y(), 1.0);
    session_.edit(
        "Drag " + stage.param.name,
        [&](Draft& draft) {
          if (stage.seconds)
            set_value(draft, {box_, stage.param.name},
                      spell_value(stage.param, kTimes.value_at(width * stages_.size())));
          if (stage.param.name == "decay" && sustain_ && level != *sustain_)
            set_value(draft, {box_, "sustain"}, level == 0 ? "" : spell_number(level, 2));
        },
        kDragging);
  }

  std::string box_;
  std::vector<Stage> stages_;
  std::optional<double> sustain_;
  bool releases_ = false;
};

}  // namespace

Field* make_envelope_picture(Session& session, const Box& box) {
  for (const char* name : {"attack", "decay"}) {
    if (box.param(name) == nullptr || box.param(name)->unit != Unit::kSeconds) return nullptr;
  }
  return new Envelope(session, box.id);
}

}  // namespace thrum::editor
