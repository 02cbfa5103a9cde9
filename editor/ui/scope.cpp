// Draws the player's trace, and a meter that falls slowly and holds its peaks.
#include <QFileInfo>
#include <QPainter>
#include <QTimer>
#include <QWidget>
#include <algorithm>
#include <cmath>

#include "editor/session.h"
#include "editor/ui/panels.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

constexpr int kAxisWidth = 40;
constexpr int kMeterWidth = 58;
constexpr int kMeterTickMs = 33;
constexpr double kMeterFloorDb = -60;
constexpr double kShownDb = 70;  // of the spectrogram, below its loudest point

QList<QRgb> heat_colours(int loudest) {
  const std::array stops{colour::kWell, QColor(0x1c, 0x2b, 0x55), QColor(0x1f, 0x6a, 0x8a),
                         colour::kSignal, QColor(0xf6, 0xf0, 0xb8)};
  QList<QRgb> colours;
  for (int level = 0; level < 256; ++level) {
    const double below_db = (loudest - level) / 255.0 * -Trace::kFloorDb;
    const double place =
        std::pow(std::clamp(1 - below_db / kShownDb, 0.0, 0.999), 1.5) * (stops.size() - 1);
    const QColor& from = stops.at(place);
    const QColor& to = stops.at(place + 1);
    const auto mix = [&](int a, int b) {
      return static_cast<int>(a + (b - a) * (place - std::floor(place)));
    };
    colours << qRgb(mix(from.red(), to.red()), mix(from.green(), to.green()),
                    mix(from.blue(), to.blue()));
  }
  return colours;
}

class Scope final : public QWidget {
 public:
  explicit Scope(Session& session) : session_(session) {
    setObjectName("scope");
    setMinimumSize(260, 130);
    setAttribute(Qt::WA_OpaquePaintEvent);
    session.listen([this](Session::Change change) {
      if (change == Session::Change::kTraced) read_levels();
      if (change == Session::Change::kTraced || change == Session::Change::kListening) update();
    });
    auto* timer = new QTimer(this);
    connect(timer, &QTimer::timeout, this, [this] { read_levels(); });
    timer->start(kMeterTickMs);
  }

 protected:
  void showEvent(QShowEvent* /*event*/) override { read_levels(); }
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.fillRect(rect(), colour::kPanel);
    QFont small = font();
    small.setPixelSize(10);
    painter.setFont(small);
    const QRect plots = rect().adjusted(kAxisWidth, 28, -kMeterWidth - 4, -8);
    const QRect wave(plots.topLeft(), QSize(plots.width(), plots.height() * 2 / 5));
    draw_waveform(painter, wave);
    draw_spectrogram(painter, QRect(wave.bottomLeft() + QPoint(0, 3), plots.bottomRight()));
    draw_meter(painter, QRect(width() - kMeterWidth + 4, plots.top(), 19, plots.height()));
    draw_title(painter, QRect(10, 4, plots.right() - 16, 22));
  }

 private:
  bool live() const { return !session_.player().device_description().empty(); }
  const std::deque<Trace::Column>& columns() const { return session_.player().trace().columns(); }
  bool probing() const { return session_.probe() && session_.auditioned().empty(); }

  void read_levels() {
    // The other view has a scope too, and the peaks can be drained only once.
    if (!isVisible()) return;
    const std::array<float, 2> peaks = session_.player().drain_peaks();
    const auto before = std::pair(levels_db_, held_db_);
    for (int side = 0; side < 2; ++side) {
      const double now_db = std::max(kMeterFloorDb, 20 * std::log10(peaks[side] + 1e-9));
      levels_db_[side] = live() ? std::max(now_db, levels_db_[side] - 1) : now_db;
    }
    const double loudest_db = std::ranges::max(levels_db_);
    if (loudest_db >= held_db_ || !live() || ++held_ticks_ * kMeterTickMs > 2000) {
      held_db_ = loudest_db;
      held_ticks_ = 0;
    }
    if (before != std::pair(levels_db_, held_db_))
      update(width() - kMeterWidth, 0, kMeterWidth, height());
  }

  void draw_title(QPainter& painter, const QRect& area) const {
    painter.setPen(colour::kDim);
    painter.drawText(area, Qt::AlignRight | Qt::AlignVCenter,
                     QString(session_.player().trace_is_live() ? "live, %1 s" : "%1 s")
                         .arg(qt(spell_number(session_.player().trace().seconds(), 2))));
    QFont bold = font();
    bold.setPixelSize(11);
    bold.setBold(true);
    painter.setFont(bold);
    QString title = "OUTPUT";
    if (!session_.auditioned().empty())
      title = "PLAYING  " + QFileInfo(qt(session_.auditioned())).fileName();
    if (probing())
      title = (session_.solos() ? "SOLO  " : "PROBE  ") +
              qt(session_.diagram().at(session_.probe()->box).mention(session_.probe()->port));
    painter.setPen(probing() ? colour::kProbe : colour::kDim);
    painter.drawText(area.adjusted(0, 0, -90, 0), Qt::AlignVCenter, title);
  }

  // Sound is centred; a control signal fills the height, wherever its values lie.
  void draw_waveform(QPainter& painter, const QRect& area) const {
    painter.fillRect(area, colour::kWell);
    if (columns().empty()) return;
    float low = std::ranges::min(columns(), {}, &Trace::Column::low).low;
    float high = std::ranges::max(columns(), {}, &Trace::Column::high).high;
    if (!probing() || (low < 0 && high > 0)) low = -(high = std::max({-low, high, 1e-3F}));
    const auto y = [&](float value) {
      return area.bottom() - 3 -
             (high > low ? (value - low) / (high - low) : 0.5) * (area.height() - 6);
    };
    const double ratio = devicePixelRatioF();
    const int pixels = area.width() * ratio;
    for (int x = 0; x < pixels; ++x) {
      const std::size_t first = x * Trace::kColumns / pixels;
      const std::size_t end = std::min(
          columns().size(), std::max<std::size_t>(first + 1, (x + 1) * Trace::kColumns / pixels));
      for (std::size_t i = first; i < end; ++i) {
        const double top = y(columns()[i].high);
        painter.fillRect(QRectF(area.left() + x / ratio, top, 1 / ratio,
                                std::max(1.0, y(columns()[i].low) - top)),
                         probing() ? colour::kProbe : colour::kSignal);
      }
    }
    painter.setPen(colour::kDim);
    const QRect inside = QRect(0, area.top(), area.left() - 4, area.height());
    painter.drawText(inside, Qt::AlignRight | Qt::AlignTop, qt(spell_number(high, 2)));
    painter.drawText(inside, Qt::AlignRight | Qt::AlignBottom, qt(spell_number(low, 2)));
  }

  void draw_spectrogram(QPainter& painter, const QRect& area) const {
    QImage image(Trace::kColumns, Trace::kRows, QImage::Format_Indexed8);
    image.fill(0);
    int loudest = 255 * kShownDb / -Trace::kFloorDb;
    uchar* const bits = image.bits();
    int x = 0;
    for (const Trace::Column& column : columns()) {
      for (int row = 0; row < Trace::kRows; ++row)
        bits[(Trace::kRows - 1 - row) * Trace::kColumns + x] = column.levels[row];
      loudest = std::max<int>(loudest, std::ranges::max(column.levels));
      ++x;
    }
    image.setColorTable(heat_colours(loudest));
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.drawImage(area, image.convertToFormat(QImage::Format_RGB32));
    painter.setPen(colour::kDim);
    for (const auto& [hz, label] : {std::pair(100, "100"), {1000, "1k"}, {10000, "10k"}}) {
      const int y = area.bottom() - Trace::kFrequencies.position(hz) * area.height();
      painter.drawText(QRect(0, y - 7, area.left() - 4, 14), Qt::AlignRight | Qt::AlignVCenter,
                       label);
    }
  }

  void draw_meter(QPainter& painter, const QRect& area) const {
    const auto y = [&](double db) {
      return area.top() + std::max(0.0, db / kMeterFloorDb) * area.height();
    };
    QLinearGradient fill(area.topLeft(), area.bottomLeft());
    fill.setStops({{0, colour::kFault},
                   {0.08, colour::kTrigger},
                   {0.3, colour::kSignal},
                   {1, colour::kSignal.darker(170)}});
    for (int side = 0; side < 2; ++side) {
      QRectF bar(area.left() + 10 * side, area.top(), 8, area.height());
      painter.fillRect(bar, colour::kWell);
      bar.setTop(y(levels_db_[side]));
      painter.fillRect(bar, fill);
    }
    painter.setPen(colour::kDim);
    for (const int db : {-6, -18, -30, -42, -54})
      painter.drawText(QPointF(area.right() + 6, y(db) + 4), QString::number(db));
    painter.setPen(held_db_ > 0 ? colour::kFault : colour::kText);
    painter.drawText(
        QRect(area.left() - 2, 4, kMeterWidth, 22), Qt::AlignVCenter,
        held_db_ <= kMeterFloorDb ? "silent" : QString::asprintf("%+.1f dB", held_db_));
  }

  Session& session_;
  std::array<double, 2> levels_db_{kMeterFloorDb, kMeterFloorDb};
  double held_db_ = kMeterFloorDb;
  int held_ticks_ = 0;
};

}  // namespace

QWidget* make_scope(Session& session) { return new Scope(session); }

}  // namespace thrum::editor
