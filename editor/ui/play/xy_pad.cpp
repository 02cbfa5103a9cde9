// Two of the patch's numbers under one pointer.
#include <QAbstractButton>
#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QMouseEvent>
#include <QPainter>

#include "editor/playback/take.h"
#include "editor/ui/play/icons.h"
#include "editor/ui/play/instrument.h"
#include "editor/ui/play/parts.h"

namespace thrum::editor {
namespace {

class Surface final : public QWidget {
 public:
  explicit Surface(Instrument& instrument) : instrument_(instrument) {
    setObjectName("xy");
    setAccessibleName("XY pad");
    setMinimumHeight(70);
    setCursor(Qt::CrossCursor);
  }

  std::array<std::string, 2> names;

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(instrument_.armed() ? QPen(colour::kFault) : QPen(Qt::NoPen));
    painter.setBrush(colour::kWell);
    painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6);
    if (axis(0) == nullptr || axis(1) == nullptr) return;
    for (int i = 0; i <= 4; ++i) {
      const QColor ink = faded(colour::kLine, i == 2 ? 0.7 : 0.3);
      painter.fillRect(QRectF(pixel({i / 4.0, 1}), QSizeF(1, area().height())), ink);
      painter.fillRect(QRectF(pixel({0, i / 4.0}), QSizeF(area().width(), 1)), ink);
    }
    const Controls& controls = instrument_.controls();
    const std::array values{controls.value(*axis(0)), controls.value(*axis(1))};
    draw_variation(painter, values);
    draw_takes(painter);

    const QPointF at = place(values[0], values[1]);
    QRadialGradient glow(at, 46);
    glow.setStops({{0, faded(colour::kSignal, 0.35)}, {1, faded(colour::kSignal, 0)}});
    painter.fillRect(rect(), glow);
    painter.setPen(faded(colour::kSignal, 0.4));
    painter.drawLine(QLineF(area().left(), at.y(), area().right(), at.y()));
    painter.drawLine(QLineF(at.x(), area().top(), at.x(), area().bottom()));
    painter.setPen(QPen(colour::kText, 2));
    painter.setBrush(colour::kSignal);
    painter.drawEllipse(at, 7, 7);
  }

  void mousePressEvent(QMouseEvent* event) override { mouseMoveEvent(event); }

  void mouseMoveEvent(QMouseEvent* event) override {
    if (!event->buttons().testFlag(Qt::LeftButton) || axis(0) == nullptr || axis(1) == nullptr)
      return;
    const QPointF from_corner = event->position() - area().bottomLeft();
    instrument_.drag({{names[0], value_at(*axis(0), from_corner.x() / area().width())},
                      {names[1], value_at(*axis(1), -from_corner.y() / area().height())}});
  }

  void mouseReleaseEvent(QMouseEvent* /*event*/) override { instrument_.end_drag(); }

 private:
  const Input* axis(int index) const { return instrument_.input(names.at(index)); }
  QRectF area() const { return QRectF(rect()).adjusted(10, 10, -10, -10); }
  QPointF pixel(QPointF at) const {
    return area().bottomLeft() + QPointF(at.x() * area().width(), -at.y() * area().height());
  }
  QPointF place(double x, double y) const {
    return pixel({scale_of(*axis(0)).position(x), scale_of(*axis(1)).position(y)});
  }

  // Ranges as a box, and curves as a path.
  void draw_variation(QPainter& painter, const std::array<float, 2>& values) const {
    const Controls& controls = instrument_.controls();
    std::array<RandomRange, 2> ranges;
    std::array<InputCurve, 2> curves;
    for (int i = 0; i < 2; ++i) {
      ranges.at(i) = controls.range(*axis(i)).value_or(RandomRange{values.at(i), values.at(i)});
      curves.at(i) =
          controls.curve(*axis(i)).value_or(InputCurve{1e-3, {values.at(i), values.at(i)}});
    }
    painter.setPen(faded(colour::kTrigger, 0.7));
    painter.setBrush(faded(colour::kTrigger, 0.12));
    painter.drawRoundedRect(
        QRectF(place(ranges[0].low, ranges[1].high), place(ranges[0].high, ranges[1].low))
            .adjusted(-3, -3, 3, 3),
        3, 3);
    QPolygonF path;
    for (int i = 0; i <= 256; ++i) {
      const double seconds = std::max(curves[0].seconds, curves[1].seconds) * i / 256;
      path << place(curves[0].at(seconds), curves[1].at(seconds));
    }
    painter.setPen(QPen(colour::kControl, 2));
    painter.drawPolyline(path);
  }

  void draw_takes(QPainter& painter) const {
    for (const RecentTake& take : instrument_.player().takes()) {
      if (!take.inputs.contains(names[0]) || !take.inputs.contains(names[1])) continue;
      const QPointF at = place(take.inputs.at(names[0]), take.inputs.at(names[1]));
      painter.setPen(Qt::NoPen);
      painter.setBrush(faded(colour::kDim, 0.55));
      painter.drawEllipse(at, 2.2, 2.2);
      if (take.starred)
        draw_icon(painter, Icon::kStar, QRectF(at - QPointF(5, 5), QSizeF(10, 10)),
                  colour::kTrigger, true);
    }
  }

  Instrument& instrument_;
};

class XyPad final : public QWidget {
 public:
  explicit XyPad(Instrument& instrument)
      : instrument_(instrument), surface_(new Surface(instrument)) {
    QBoxLayout* head = make_panel_head(this, "");
    for (int i = 0; i < 2; ++i) {
      QComboBox* menu = menus_.at(i);
      menu->setObjectName(i == 0 ? "x axis" : "y axis");
      menu->setAccessibleName(menu->objectName());
      menu->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
      connect(menu, &QComboBox::activated, this, [this, i, menu] { choose(i, menu); });
      head->addWidget(make_label(i == 0 ? "X" : "Y", "heading"));
      head->addWidget(menu, 1);
    }
    head->addWidget(record_);
    static_cast<QBoxLayout*>(layout())->addWidget(surface_, 1);
    instrument.listen([this] { refresh(); });
  }

 private:
  // Choosing the other axis's input swaps the two.
  void choose(int axis, const QComboBox* menu) {
    auto& names = surface_->names;
    const std::string name = menu->currentData().toString().toStdString();
    if (name == names.at(1 - axis)) names.at(1 - axis) = names.at(axis);
    names.at(axis) = name;
    refresh();
  }

  void refresh() {
    const std::vector<Input>& inputs = instrument_.session().inputs();
    if (const std::string now = signature_of(inputs); std::exchange(signature_, now) != now)
      list(inputs);
    for (int i = 0; i < 2; ++i)
      menus_.at(i)->setCurrentIndex(menus_.at(i)->findData(qt(surface_->names.at(i))));
    setEnabled(menus_[0]->count() > 1);
    record_->setChecked(instrument_.armed());
    surface_->update();
  }

  void list(const std::vector<Input>& inputs) {
    std::vector<const Input*> usable;
    for (const Input& input : inputs) {
      if (holds_value(input)) usable.push_back(&input);
    }
    for (QComboBox* menu : menus_) {
      menu->clear();
      for (const Input* input : usable) menu->addItem(display_name(*input), qt(input->name));
    }
    const auto listed = [&](const std::string& name) { return menus_[0]->findData(qt(name)) >= 0; };
    if (std::ranges::all_of(surface_->names, listed)) return;
    // Those that shape one hit come first.
    std::ranges::stable_sort(usable, {}, [&](const Input* input) {
      return std::pair(input->name == "variation" || instrument_.locked(*input),
                       input->type == Input::Type::kChoice);
    });
    surface_->names = {};
    if (usable.size() > 1) surface_->names = {usable[0]->name, usable[1]->name};
  }

  Instrument& instrument_;
  Surface* surface_;
  std::array<QComboBox*, 2> menus_{new QComboBox, new QComboBox};
  QAbstractButton* record_ = make_icon_button(
      Icon::kRecord, "record pad", "Record. The next drag of the pad or of a knob becomes a curve.",
      [this] { instrument_.set_armed(!instrument_.armed()); }, colour::kFault);
  std::string signature_;
};

}  // namespace

QWidget* make_xy_pad(Instrument& instrument) { return new XyPad(instrument); }

}  // namespace thrum::editor
