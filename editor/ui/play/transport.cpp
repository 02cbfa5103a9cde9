// The row beside the menus, which both views share.
#include <QBoxLayout>
#include <QComboBox>
#include <QFileInfo>
#include <QLabel>
#include <QPushButton>
#include <QSettings>
#include <QSlider>
#include <QTimer>
#include <cmath>

#include "editor/ui/play/icons.h"
#include "editor/ui/play/remembered.h"
#include "editor/ui/play/transport.h"

namespace thrum::editor {
namespace {

constexpr double kQuietestDb = -48;
constexpr int kButtonSize = 28;

void add_group(QBoxLayout* row, QWidget* group, std::initializer_list<QWidget*> parts,
               int spacing) {
  QBoxLayout* inside = make_row(group, 0, spacing);
  for (QWidget* part : parts) inside->addWidget(part);
  row->addWidget(group);
}

}  // namespace

Transport::Transport(Instrument& instrument, QSettings& settings)
    : instrument_(instrument), settings_(settings), repeater_(new QTimer(this)) {
  setObjectName("transport");
  QBoxLayout* row = make_row(this, 0, 14);
  add_playing(row);
  add_comparison(row);
  add_solo(row);
  row->addStretch();
  add_monitor(row);
  instrument.listen([this] { refresh(); });
  refresh();
}

void Transport::add_playing(QBoxLayout* row) {
  play_ = make_icon_button(
      Icon::kPlay, "transport play", "Play. (Space)", [this] { instrument_.player().fire(); },
      colour::kSignal, kButtonSize);
  QAbstractButton* stop_button = make_icon_button(
      Icon::kStop, "transport stop", "Stop. (Shift+Space)", [this] { stop(); }, colour::kSignal,
      kButtonSize);
  repeat_ = make_icon_button(
      Icon::kRepeat, "repeat", "Repeat. Plays a new hit at each interval. (R)",
      [this] { toggle_repeat(); }, colour::kSignal, kButtonSize);
  auto* interval = new QComboBox;
  interval->setObjectName("repeat interval");
  interval->setAccessibleName("Repeat interval");
  interval->setFocusPolicy(Qt::TabFocus);
  for (const int ms : {125, 250, 500, 750, 1000, 1500, 2000, 4000, 8000})
    interval->addItem(ms < 1000 ? QString("%1 ms").arg(ms) : QString("%1 s").arg(ms / 1000.0), ms);
  const int saved = interval->findData(settings_.value("repeat_ms").toInt());
  interval->setCurrentIndex(saved >= 0 ? saved : interval->findData(1000));
  repeater_->setTimerType(Qt::PreciseTimer);
  repeater_->setInterval(interval->currentData().toInt());
  connect(interval, &QComboBox::activated, this, [this, interval] {
    repeater_->setInterval(interval->currentData().toInt());
    settings_.setValue("repeat_ms", interval->currentData());
  });
  connect(repeater_, &QTimer::timeout, this, [this] { instrument_.player().fire(); });
  add_group(row, new QWidget, {play_, stop_button, repeat_, interval}, 3);
}

void Transport::add_comparison(QBoxLayout* row) {
  Session& session = instrument_.session();
  patch_ = make_button(
      "Patch",
      [&session] {
        session.audition("");
        session.player().fire();
      },
      "first");
  other_ = make_button(
      "Original",
      [this, &session] {
        session.auditioned().empty() ? session.audition(session.original())
                                     : session.player().fire();
        refresh();
      },
      "last");
  for (QPushButton* side : {patch_, other_}) side->setCheckable(true);
  add_group(row, new QWidget, {patch_, other_}, 0);
}

void Transport::add_solo(QBoxLayout* row) {
  solo_ = make_button(
      "Solo", [this] { toggle_solo(); }, "solo");
  solo_->setObjectName("solo");
  solo_->setCheckable(true);
  solo_->setToolTip("Hear this signal in place of the patch's outputs (S)");
  QAbstractButton* clear = make_icon_button(Icon::kClose, "clear solo", "Back to the outputs",
                                            [this] { instrument_.session().set_probe({}); });
  add_group(row, new QWidget, {solo_, clear}, 2);
}

void Transport::add_monitor(QBoxLayout* row) {
  warning_ = make_label("");
  warning_->setObjectName("guard warning");
  warning_->setStyleSheet("color: " + colour::kFault.name());
  auto* watch = new QTimer(this);
  connect(watch, &QTimer::timeout, this, [this] {
    const double db = 20 * std::log10(instrument_.player().guard_gain());
    warning_->setText(db < -1 ? QString::asprintf("Too loud: down %.0f dB", -db) : "");
  });
  watch->start(100);
  guard_ = make_icon_button(Icon::kShield, "guard",
                            "Protect my ears. Turns down a sound that stays near full scale; takes "
                            "and exports are not changed.",
                            [this] { toggle_guard(); });
  mute_ = make_icon_button(
      Icon::kSpeaker, "mute", "Mute. (Ctrl+M)", [this] { toggle_mute(); }, colour::kFault);

  QLabel* decibels = make_label("", "dim");
  decibels->setWordWrap(false);
  decibels->setFixedWidth(44);
  QSlider* level =
      make_remembered_slider(settings_, "monitor", 1, [this, decibels](double position) {
        const int db = std::lround(kQuietestDb * (1 - position));
        instrument_.player().set_monitor_level(db > kQuietestDb ? std::pow(10, db / 20.0) : 0);
        decibels->setText(db > kQuietestDb ? QString("%1 dB").arg(db) : "Off");
      });
  level->setAccessibleName("Monitor level");
  level->setToolTip("How loud you listen; takes and exports are not changed");
  level->setFixedWidth(100);
  level->setSingleStep(level->maximum() / -kQuietestDb);
  level->setFocusPolicy(Qt::TabFocus);
  instrument_.player().set_guarded(guarded());
  add_group(row, new QWidget, {warning_, guard_, mute_, level, decibels}, 5);
}

void Transport::refresh() {
  const Session& session = instrument_.session();
  Player& player = instrument_.player();
  if (openings_ != instrument_.openings()) repeater_->stop();
  openings_ = instrument_.openings();
  play_->setChecked(!player.plays_takes() && !player.stopped());
  repeat_->setChecked(repeats());
  guard_->setChecked(guarded());
  mute_->setChecked(muted_);

  const std::string& auditioned = session.auditioned();
  const std::string& other = auditioned.empty() ? session.original() : auditioned;
  other_->setText(other == session.original()
                      ? "Original"
                      : plain_caption(QFileInfo(qt(other)).completeBaseName().left(18)));
  other_->setToolTip(plain_tip(qt(other)));
  other_->setChecked(!auditioned.empty());
  patch_->setChecked(auditioned.empty());
  patch_->parentWidget()->setVisible(!other.empty() && has_patch_);

  const Box* probed = session.probe() ? session.diagram().find(session.probe()->box) : nullptr;
  solo_->parentWidget()->setVisible(probed != nullptr);
  solo_->setChecked(session.solos());
  if (probed == nullptr) return;
  const QString name = qt(probed->mention(session.probe()->port));
  solo_->setText("Solo " + plain_caption(fontMetrics().elidedText(name, Qt::ElideMiddle, 130)));
}

void Transport::set_has_patch(bool has_patch) {
  has_patch_ = has_patch;
  refresh();
}

void Transport::stop() {
  repeater_->stop();
  instrument_.stop();
  refresh();
}

bool Transport::repeats() const { return repeater_->isActive(); }

void Transport::toggle_repeat() {
  repeats() ? repeater_->stop() : repeater_->start();
  if (repeats()) instrument_.player().fire();
  refresh();
}

void Transport::toggle_solo() {
  Session& session = instrument_.session();
  session.solo(session.solos() ? std::nullopt : session.probe());
}

void Transport::toggle_mute() {
  instrument_.player().set_muted(muted_ = !muted_);
  refresh();
}

bool Transport::guarded() const { return settings_.value("guard", true).toBool(); }

void Transport::toggle_guard() {
  settings_.setValue("guard", !guarded());
  instrument_.player().set_guarded(guarded());
  refresh();
}

}  // namespace thrum::editor
