// The takes just heard, newest on the right.
#include <QApplication>
#include <QBoxLayout>
#include <QDialog>
#include <QDir>
#include <QDrag>
#include <QLabel>
#include <QMenu>
#include <QMimeData>
#include <QMouseEvent>
#include <QPainter>
#include <QPushButton>
#include <QScrollArea>
#include <QScrollBar>
#include <QTimer>

#include "base/audio/audio_writer.h"
#include "base/audio/levels.h"
#include "editor/playback/take.h"
#include "editor/ui/dialogs/takes_dialog.h"
#include "editor/ui/play/icons.h"
#include "editor/ui/play/instrument.h"
#include "editor/ui/play/parts.h"

namespace thrum::editor {
namespace {

constexpr QSize kTakeSize(134, 68);
constexpr int kPitch = kTakeSize.width() + 6;
constexpr int kWaveColumns = 240;

// Other programs may go on reading the file where it is, so none is ever replaced.
QString write_take(const RecentTake& take, const QString& folder) {
  if (!QDir().mkpath(folder)) throw Error("cannot make the folder '" + folder.toStdString() + "'");
  const QString stem = QFileInfo(qt(take.patch_path)).completeBaseName();
  QString path;
  for (int number = 1; path.isEmpty() || QFileInfo::exists(path); ++number)
    path = QDir(folder).absoluteFilePath(stem + QString::asprintf("_%03d.wav", number));
  StagedFile file(path.toStdString());
  write_audio(file, *take.audio);
  file.commit();
  return path;
}

class TakeCard final : public QWidget {
 public:
  TakeCard(Instrument& instrument, QString folder, QWidget* parent)
      : QWidget(parent), instrument_(instrument), folder_(std::move(folder)) {
    setFixedSize(kTakeSize);
    setFocusPolicy(Qt::TabFocus);
    setAttribute(Qt::WA_Hover);
    star_->setParent(this);
    star_->move(width() - star_->width() - 2, 2);
  }

  void show_take(const RecentTake& take) {
    const bool is_new = take.audio != take_.audio;
    take_ = take;
    star_->setChecked(take.starred);
    if (is_new) measure();
    update();
  }

  // Returns whether it is sounding.
  bool follow_playing() {
    const std::shared_ptr<Clip> clip = take_.playing.lock();
    double played =
        clip && !clip->ended() && !clip->is_cut() ? clip->played_seconds() / seconds_ : 0;
    if (played >= 1) played = 0;
    if (std::exchange(played_, played) != played) update();
    return played > 0;
  }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const QColor ink = take_.starred ? colour::kTrigger : colour::kSignal;
    painter.setBrush(colour::kWell);
    painter.setPen(hasFocus() || played_ > 0 ? ink
                   : take_.starred           ? faded(ink, 0.5)
                   : underMouse()            ? colour::kDim
                                             : colour::kRaised);
    painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6);
    painter.setPen(QPen(ink, 0.6));
    painter.setBrush(faded(ink, 0.8));
    painter.drawPolygon(wave_);
    if (played_ > 0) {
      painter.fillRect(QRectF(wave_area().left() + played_ * wave_area().width(), wave_area().top(),
                              1.5, wave_area().height()),
                       colour::kText);
    }
    QFont small = font();
    small.setPixelSize(10);
    painter.setFont(small);
    painter.setPen(colour::kDim);
    const QRect head(8, 4, width() - 34, 18);
    painter.drawText(head, Qt::AlignRight | Qt::AlignVCenter, qt(spell_number(seconds_, 2)) + " s");
    small.setBold(true);
    painter.setFont(small);
    painter.setPen(colour::kText);
    painter.drawText(head, Qt::AlignVCenter, QString::number(take_.number));
  }

  void mousePressEvent(QMouseEvent* event) override {
    if (event->button() != Qt::LeftButton) return event->ignore();
    pressed_at_ = event->pos();
  }

  void mouseMoveEvent(QMouseEvent* event) override {
    if (!pressed_at_ ||
        (event->pos() - *pressed_at_).manhattanLength() < QApplication::startDragDistance())
      return;
    pressed_at_.reset();
    drag_out();
  }

  void mouseReleaseEvent(QMouseEvent* /*event*/) override {
    if (std::exchange(pressed_at_, {})) play();
  }

  void keyPressEvent(QKeyEvent* event) override {
    event->key() == Qt::Key_Return ? play() : event->ignore();
  }

  void contextMenuEvent(QContextMenuEvent* event) override {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction("Go Back to Its Settings", this,
                    [this] {
                      instrument_.session().audition("");
                      instrument_.player().recall_take(take_.number);
                    })
        ->setEnabled(take_.patch_path == instrument_.session().document(0).path());
    menu->popup(event->globalPos());
  }

 private:
  QRectF wave_area() const { return QRectF(rect()).adjusted(7, 24, -7, -5); }

  void play() {
    const int number = take_.number;
    instrument_.stop();
    instrument_.player().play_take(number);
  }

  void drag_out() {
    try {
      if (!QFileInfo::exists(file_)) file_ = write_take(take_, folder_);
    } catch (const Error& error) {
      return instrument_.session().notify(error.what());
    }
    instrument_.note_delivered(take_.audio);
    auto* files = new QMimeData;
    files->setUrls({QUrl::fromLocalFile(file_)});
    // This card may be pushed off the strip while the drag goes on.
    auto* drag = new QDrag(parentWidget());
    drag->setMimeData(files);
    drag->setPixmap(grab());
    drag->exec(Qt::CopyAction);
  }

  void measure() {
    const Audio& audio = *take_.audio;
    const std::size_t frames = std::max<std::size_t>(1, audible_frames(audio));
    const float peak = peak_of(audio);
    seconds_ = frames / audio.rate;
    file_.clear();
    wave_ = QPolygonF(2 * kWaveColumns);
    const QRectF area = wave_area();
    for (int i = 0; i < kWaveColumns; ++i) {
      const std::size_t first = frames * i / kWaveColumns;
      const std::size_t count = std::max<std::size_t>(1, frames * (i + 1) / kWaveColumns - first);
      float low = 0;
      float high = 0;
      for (const std::vector<float>& channel : audio.channels) {
        const auto [least, most] = std::ranges::minmax(std::span(channel).subspan(first, count));
        low = std::min(low, least);
        high = std::max(high, most);
      }
      const double x = area.left() + area.width() * i / (kWaveColumns - 1);
      wave_[i] = {x, area.center().y() - high / peak * area.height() / 2};
      wave_[2 * kWaveColumns - 1 - i] = {x, area.center().y() - low / peak * area.height() / 2};
    }

    setObjectName(QString("take %1").arg(take_.number));
    setAccessibleName(objectName());
    QString tip =
        QFileInfo(qt(take_.patch_path)).completeBaseName() +
        QString(", seed %1, peak %2 dB").arg(take_.seed).arg(20 * std::log10(peak), 0, 'f', 1);
    for (const auto& [name, value] : take_.inputs) {
      const Input* input = instrument_.input(name);
      tip += qt('\n' + name + ": " +
                (input != nullptr ? spell_input(*input, value) : spell_number(value)));
    }
    setToolTip(plain_tip(tip));
  }

  Instrument& instrument_;
  const QString folder_;
  RecentTake take_;
  double seconds_ = 0;  // that are audible
  double played_ = 0;
  QPolygonF wave_;
  QString file_;
  std::optional<QPoint> pressed_at_;
  QAbstractButton* star_ = make_icon_button(
      Icon::kStar, "star", "Star. It stays on the strip, and can be exported.",
      [this] { instrument_.player().set_starred(take_.number, !take_.starred); }, colour::kTrigger,
      22);
};

class Strip final : public QScrollArea {
 public:
  Strip(Instrument& instrument, QString folder)
      : instrument_(instrument), folder_(std::move(folder)) {
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setFixedHeight(kTakeSize.height() + 11);
    setFocusPolicy(Qt::NoFocus);
    setWidget(new QWidget);
    widget()->setAutoFillBackground(false);
    viewport()->setAutoFillBackground(false);
    connect(playhead_, &QTimer::timeout, this, [this] {
      bool sounding = false;
      for (const auto& [number, card] : cards_) sounding = card->follow_playing() || sounding;
      // A take may begin a moment after it is listed.
      idle_ticks_ = sounding ? 0 : idle_ticks_ + 1;
      if (idle_ticks_ > 10) playhead_->stop();
    });
    instrument.listen([this] { refresh(); });
  }

 protected:
  void showEvent(QShowEvent* /*event*/) override { refresh(); }

  // The places that are still empty.
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(viewport());
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(faded(colour::kWell, 0.35));
    for (int x = widget()->width(); x + kTakeSize.width() <= width(); x += kPitch)
      painter.drawRoundedRect(QRect(QPoint(x, 0), kTakeSize), 6, 6);
  }
  void wheelEvent(QWheelEvent* event) override {
    QScrollBar* bar = horizontalScrollBar();
    bar->setValue(bar->value() - event->angleDelta().x() - event->angleDelta().y());
  }

 private:
  // Under the pointer the takes hold still, so that a click lands on the one that was meant.
  void refresh() {
    if (!isVisible()) return;
    const std::vector<RecentTake>& takes = instrument_.player().takes();
    int scroll = horizontalScrollBar()->value();
    std::erase_if(cards_, [&](const auto& entry) {
      if (std::ranges::find(takes, entry.first, &RecentTake::number) != takes.end()) return false;
      if (entry.second->x() < horizontalScrollBar()->value()) scroll -= kPitch;
      entry.second->hide();
      entry.second->setObjectName("");
      entry.second->deleteLater();
      return true;
    });
    bool grew = false;
    for (std::size_t i = 0; i < takes.size(); ++i) {
      TakeCard*& card = cards_[takes[i].number];
      grew = grew || card == nullptr;
      if (card == nullptr) card = new TakeCard(instrument_, folder_, widget());
      card->show_take(takes[i]);
      card->move(i * kPitch, 0);
      card->show();
    }
    widget()->resize(takes.size() * kPitch, kTakeSize.height());
    horizontalScrollBar()->setValue(grew && !underMouse() ? widget()->width() : scroll);
    viewport()->update();
    idle_ticks_ = 0;
    if (!playhead_->isActive()) playhead_->start(33);
  }

  Instrument& instrument_;
  const QString folder_;
  std::map<int, TakeCard*> cards_;
  QTimer* playhead_ = new QTimer(this);
  int idle_ticks_ = 0;
};

}  // namespace

void export_starred_takes(Instrument& instrument, QWidget* parent) {
  std::map<std::string, std::vector<RecentTake>> by_patch;
  for (const RecentTake& take : instrument.player().takes()) {
    if (take.starred) by_patch[take.patch_path].push_back(take);
  }
  for (const auto& [path, takes] : by_patch) {
    std::vector<HeardTake> heard;
    heard.reserve(takes.size());
    for (const RecentTake& take : takes) heard.push_back({*take.audio, take.seed, take.inputs});
    show_takes_dialog(parent, qt(path), std::move(heard));
    const QDialog* dialog = parent->findChildren<QDialog*>(Qt::FindDirectChildrenOnly).last();
    QObject::connect(dialog, &QDialog::accepted, parent, [&instrument, exported = takes] {
      for (const RecentTake& take : exported) instrument.note_delivered(take.audio);
    });
  }
}

QWidget* make_take_strip(Instrument& instrument, const QString& folder) {
  auto* panel = new QWidget;
  panel->setObjectName("takes");
  QBoxLayout* head = make_panel_head(panel, "TAKES");
  panel->layout()->setContentsMargins(10, 6, 10, 0);
  QLabel* hint = make_label("", "dim");
  hint->setWordWrap(false);
  hint->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  QPushButton* deliver =
      make_button("", [&instrument, panel] { export_starred_takes(instrument, panel->window()); });
  deliver->setObjectName("export starred");
  head->addSpacing(6);
  head->addWidget(hint, 1);
  head->addWidget(deliver);
  panel->layout()->addWidget(new Strip(instrument, folder));
  instrument.listen([&instrument, hint, deliver] {
    const Player& player = instrument.player();
    const int starred = std::ranges::count(player.takes(), true, &RecentTake::starred);
    deliver->setText(starred == 0 ? "Export Starred…" : QString("Export %1 Starred…").arg(starred));
    deliver->setEnabled(starred > 0);
    hint->setText(!player.takes().empty() ? "Click to hear one again, or drag it out as a file."
                  : player.plays_takes()  ? "Each hit appears here."
                  : player.device_description().empty()
                      ? "Play renders a take."
                      : "Play or Stop keeps what you have just heard as a take.");
  });
  return panel;
}

}  // namespace thrum::editor
