// One input's curve over time, to draw on.
#include <QAbstractButton>
#include <QBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QMouseEvent>
#include <QPainter>

#include "editor/playback/take.h"
#include "editor/ui/play/icons.h"
#include "editor/ui/play/instrument.h"
#include "editor/ui/play/parts.h"

namespace thrum::editor {
namespace {

constexpr double kShortestSeconds = 0.01;

class Sheet final : public QWidget {
 public:
  explicit Sheet(Instrument& instrument) : instrument_(instrument) {
    setObjectName("curve sheet");
    setAccessibleName("Curve");
    setCursor(Qt::CrossCursor);
  }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    const Input* input = instrument_.shown_curve();
    if (input == nullptr) return;
    const InputCurve curve = *instrument_.controls().curve(*input);
    const Scale scale = scale_of(*input);
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour::kWell);
    painter.drawRoundedRect(rect(), 6, 6);
    for (int i = 1; i < 4; ++i)
      painter.fillRect(QRectF(pixel(i / 4.0, 1), QSizeF(1, area().height())),
                       faded(colour::kLine, 0.4));
    QPolygonF line;
    for (std::size_t i = 0; i < curve.values.size(); ++i)
      line << pixel(i / (curve.values.size() - 1.0), scale.position(curve.values[i]));
    QLinearGradient shade(area().topLeft(), area().bottomLeft());
    shade.setStops({{0, faded(colour::kControl, 0.45)}, {1, faded(colour::kControl, 0.05)}});
    painter.setBrush(shade);
    painter.drawPolygon(QPolygonF(line) << pixel(1, 0) << pixel(0, 0));
    painter.setPen(QPen(colour::kControl, 2));
    painter.drawPolyline(line);

    QFont small = font();
    small.setPixelSize(10);
    painter.setFont(small);
    painter.setPen(colour::kDim);
    const QRectF inside = area().adjusted(2, 0, -2, 0);
    painter.drawText(inside, Qt::AlignTop, qt(spell_input(*input, scale.max)));
    painter.drawText(inside, Qt::AlignBottom, qt(spell_input(*input, scale.min)));
    if (std::ranges::min(curve.values) == std::ranges::max(curve.values))
      painter.drawText(inside, Qt::AlignTop | Qt::AlignRight,
                       "Draw here, or record a drag of the knob");
  }

  void mousePressEvent(QMouseEvent* event) override {
    last_ = event->position();
    mouseMoveEvent(event);
  }

  // A straight stroke from the last place, so that a fast hand leaves no gaps.
  void mouseMoveEvent(QMouseEvent* event) override {
    const Input* input = instrument_.shown_curve();
    if (input == nullptr || !event->buttons().testFlag(Qt::LeftButton)) return;
    InputCurve curve = *instrument_.controls().curve(*input);
    const QPointF from = std::exchange(last_, event->position());
    const auto index = [&](QPointF at) {
      return std::lround(std::clamp((at.x() - area().left()) / area().width(), 0.0, 1.0) *
                         (curve.values.size() - 1));
    };
    const long first = index(from);
    const long last = index(last_);
    for (long i = std::min(first, last); i <= std::max(first, last); ++i) {
      const double y =
          std::lerp(from.y(), last_.y(), first == last ? 1 : 1.0 * (i - first) / (last - first));
      curve.values[i] = value_at(*input, (area().bottom() - y) / area().height());
    }
    instrument_.vary([&](Controls& next) { next.set_curve(*input, curve); });
  }

 private:
  QRectF area() const { return QRectF(rect()).adjusted(6, 6, -6, -6); }
  QPointF pixel(double x, double y) const {
    return area().bottomLeft() + QPointF(x * area().width(), -y * area().height());
  }

  Instrument& instrument_;
  QPointF last_;
};

class CurveEditor final : public QWidget {
 public:
  explicit CurveEditor(Instrument& instrument) : instrument_(instrument) {
    QBoxLayout* head = make_panel_head(this, "");
    title_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    length_->setObjectName("curve length");
    length_->setAccessibleName("Length of the curve");
    length_->setFixedWidth(64);
    head->addWidget(title_, 1);
    head->addWidget(make_label("Length", "dim"));
    head->addWidget(length_);
    head->addWidget(record_);
    head->addWidget(make_icon_button(Icon::kClose, "remove curve", "Remove the curve", [this] {
      if (const Input* input = instrument_.shown_curve()) instrument_.toggle_curve(*input);
    }));
    static_cast<QBoxLayout*>(layout())->addWidget(new Sheet(instrument), 1);
    instrument.listen([this] { refresh(); });
    hide();
  }

 private:
  void refresh() {
    const Input* input = instrument_.shown_curve();
    setVisible(input != nullptr);
    if (input == nullptr) return;
    title_->setText(display_name(*input).toUpper() +
                    (instrument_.player().plays_takes() ? " OVER EACH HIT" : " OVER TIME"));
    show_text(length_, spell_number(instrument_.controls().curve(*input)->seconds) + " s");
    record_->setChecked(instrument_.armed());
    update();
  }

  void set_length(const std::string& text) {
    const Input* input = instrument_.shown_curve();
    if (input == nullptr) return;
    try {
      InputCurve curve = *instrument_.controls().curve(*input);
      curve.seconds = parse_quantity(text, Unit::kSeconds);
      if (!(curve.seconds >= kShortestSeconds && curve.seconds <= kLongestTakeSeconds))
        throw Error("a curve lasts from 10 ms to " + spell_number(kLongestTakeSeconds) + " s");
      instrument_.vary([&](Controls& next) { next.set_curve(*input, curve); });
    } catch (const Error& error) {
      instrument_.session().notify(error.cause());
      refresh();
    }
  }

  Instrument& instrument_;
  QLabel* title_ = make_label("", "heading");
  QLineEdit* length_ = make_line_edit([this](const std::string& text) { set_length(text); });
  QAbstractButton* record_ = make_icon_button(
      Icon::kRecord, "record curve",
      "Record. The next drag of a knob or of the pad becomes a curve.",
      [this] { instrument_.set_armed(!instrument_.armed()); }, colour::kFault);
};

}  // namespace

QWidget* make_curve_editor(Instrument& instrument) { return new CurveEditor(instrument); }

}  // namespace thrum::editor
