#include "editor/ui/dialogs/control_sketch.h"

#include <fmt/core.h>

#include <QBoxLayout>
#include <QDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMouseEvent>
#include <QPainter>
#include <QPushButton>
#include <algorithm>
#include <cmath>

#include "analysis/plot/spectrogram.h"
#include "analysis/recordings/recordings.h"
#include "base/audio/audio_reader.h"
#include "base/error.h"
#include "editor/ui/theme.h"
#include "graph/patch/formula.h"
#include "nodes/dsp/resampling/resample.h"

namespace thrum::editor {
namespace {

constexpr int kPoints = 800;
constexpr double kRate = 44100;
constexpr double kShownDb = 80;

struct Backdrop {
  QImage image;
  plot::Axis frequencies;
  double seconds = 0;
};

// The recordings end to end, as the trainer joins them.
Backdrop analyse(const QStringList& recordings) {
  std::vector<std::string> inputs;
  for (const QString& recording : recordings) inputs.push_back(recording.toStdString());
  plot::Spectrogram spectrogram(kRate, 1);
  double seconds = 0;
  for (const std::string& file : gather_audio_files(inputs)) {
    const MonoSound sound = to_mono({file, read_audio(file)});
    const std::vector<float> samples = resample(sound.samples, sound.rate, kRate);
    const float* channel = samples.data();
    spectrogram.add({&channel, 1}, static_cast<int>(samples.size()));
    seconds += samples.size() / kRate;
  }
  spectrogram.finish();
  constexpr int kRows = plot::Spectrogram::kRows;
  QImage image(spectrogram.columns(), kRows, QImage::Format_RGB32);
  const double floor_db = spectrogram.peak_db() - kShownDb;
  for (int column = 0; column < image.width(); ++column) {
    for (int row = 0; row < kRows; ++row) {
      const double level = std::max(0.0, spectrogram.level_db(column, row) - floor_db) / kShownDb;
      image.setPixel(
          column, kRows - 1 - row,
          qRgb(17 + 180 * level * level * level, 19 + 200 * level * level, 23 + 220 * level));
    }
  }
  return {image, spectrogram.frequency_axis(), seconds};
}

class Sketch final : public QWidget {
 public:
  explicit Sketch(Backdrop backdrop) : backdrop_(std::move(backdrop)) {
    setObjectName("sketch");
    setAccessibleName("Control curve");
    setMinimumSize(kPoints, 340);
    setCursor(Qt::CrossCursor);
  }

  std::function<void()> touched = [] {};

  void clear() {
    std::ranges::fill(values_, 0.0);
    update();
  }

  // Without the points that lie on a straight line.
  std::string csv(const std::string& name) const {
    if (!is_name(name)) throw Error("a name has letters, digits and _, and starts with no digit");
    if (std::ranges::min(values_) == std::ranges::max(values_)) {
      throw Error("the curve is flat: drag across the picture to draw it");
    }
    std::string text = fmt::format("time,{}\n", name);
    for (int i = 0; i < kPoints; ++i) {
      const bool is_end = i == 0 || i == kPoints - 1;
      if (!is_end && std::abs(values_[i - 1] - 2 * values_[i] + values_[i + 1]) < 1e-9) continue;
      text += fmt::format("{:.5f},{:.4f}\n", backdrop_.seconds * i / (kPoints - 1), values_[i]);
    }
    return text;
  }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
    painter.drawImage(area(), backdrop_.image);
    draw_scales(painter);
    QPolygonF line;
    for (int i = 0; i < kPoints; ++i) line << pixel(i / (kPoints - 1.0), values_[i]);
    painter.setPen(QPen(colour::kTrigger, 2));
    painter.drawPolyline(line);
  }

  void mousePressEvent(QMouseEvent* event) override {
    touched();
    last_ = event->position();
    mouseMoveEvent(event);
  }

  // Replaces the curve between where the pointer was and where it is.
  void mouseMoveEvent(QMouseEvent* event) override {
    if (!event->buttons().testFlag(Qt::LeftButton)) return;
    const QPointF from = std::exchange(last_, event->position());
    const int first = index_at(from);
    const int last = index_at(last_);
    for (int i = std::min(first, last); i <= std::max(first, last); ++i) {
      const double way = first == last ? 1 : 1.0 * (i - first) / (last - first);
      values_[i] = std::lerp(value_at(from), value_at(last_), way);
    }
    update();
  }

 private:
  QRectF area() const { return QRectF(rect()).adjusted(52, 6, -16, -22); }
  QPointF pixel(double x, double y) const {
    return area().bottomLeft() + QPointF(x * area().width(), -y * area().height());
  }
  int index_at(QPointF at) const {
    return qRound(std::clamp((at.x() - area().left()) / area().width(), 0.0, 1.0) * (kPoints - 1));
  }
  double value_at(QPointF at) const {
    return std::clamp((area().bottom() - at.y()) / area().height(), 0.0, 1.0);
  }

  void draw_scales(QPainter& painter) const {
    painter.setPen(colour::kDim);
    const plot::Axis times{"", 0, backdrop_.seconds};
    for (const double seconds : times.ticks(10)) {
      painter.drawText(QRectF(pixel(times.position(seconds), 0) + QPointF(-40, 4), QSizeF(80, 16)),
                       Qt::AlignCenter, QString::number(seconds) + " s");
    }
    for (const int hz : {100, 1000, 10000}) {
      const double y = pixel(0, backdrop_.frequencies.position(hz)).y();
      painter.drawText(QRectF(0, y - 8, area().left() - 6, 16), Qt::AlignRight | Qt::AlignVCenter,
                       hz < 1000 ? QString("%1 Hz").arg(hz) : QString("%1 kHz").arg(hz / 1000));
    }
  }

  Backdrop backdrop_;
  std::vector<double> values_ = std::vector<double>(kPoints);
  QPointF last_;
};

}  // namespace

void show_control_sketch(QWidget* parent, const QStringList& recordings,
                         std::function<void(const std::string& csv)> use) {
  auto* sketch = new Sketch(analyse(recordings));
  auto* dialog = new QDialog(parent);
  dialog->setObjectName("control_sketch");
  dialog->setWindowTitle("Draw a Control");
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  QBoxLayout* column = make_column(dialog, 18, 10);
  column->addWidget(make_label(dialog->windowTitle(), "title"));
  column->addWidget(make_label(
      "Drag to draw what changes in the sound, such as force or speed. The model learns to follow "
      "the curve, and then plays any other that you draw.",
      "dim"));
  column->addWidget(sketch, 1);
  QLabel* failure = make_label("", "fault");
  // It keeps its room, so that the picture stays still under the pointer.
  QSizePolicy policy = failure->sizePolicy();
  policy.setRetainSizeWhenHidden(true);
  failure->setSizePolicy(policy);
  column->addWidget(failure);
  failure->hide();
  sketch->touched = [failure] { failure->hide(); };

  auto* name = new QLineEdit("intensity");
  name->setObjectName("control_name");
  const auto finish = [dialog, sketch, name, failure, take = std::move(use)] {
    try {
      take(sketch->csv(name->text().trimmed().toStdString()));
      dialog->accept();
    } catch (const Error& error) {
      failure->setText(sentence(error.what()));
      failure->show();
    }
  };
  QBoxLayout* row = make_row();
  row->addWidget(make_label("Name"));
  row->addWidget(name);
  row->addWidget(make_button("Clear", [sketch] { sketch->clear(); }));
  row->addStretch(1);
  row->addWidget(make_button("Cancel", [dialog] { dialog->reject(); }));
  QPushButton* accept = make_button("Use Curve", finish, "primary");
  row->addWidget(accept);
  accept->setDefault(true);
  column->addLayout(row);
  dialog->open();
}

}  // namespace thrum::editor
