#include "editor/ui/window.h"

#include <QBoxLayout>
#include <QFileInfo>
#include <QKeyEvent>
#include <QLabel>
#include <QMenuBar>
#include <QMessageBox>
#include <QPushButton>
#include <QSplitter>
#include <QStackedWidget>
#include <QStatusBar>
#include <QTimer>

#include "base/text.h"
#include "base/yaml/edit/tree.h"
#include "editor/ui/canvas/canvas.h"
#include "editor/ui/library.h"
#include "editor/ui/panels.h"
#include "editor/ui/play/parts.h"
#include "editor/ui/play/transport.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

using Change = Session::Change;

void every(int milliseconds, QObject* owner, const std::function<void()>& work) {
  auto* timer = new QTimer(owner);
  QObject::connect(timer, &QTimer::timeout, owner, work);
  timer->start(milliseconds);
}

// The part at `wide` takes what room there is.
QSplitter* split(Qt::Orientation way, const QList<QWidget*>& parts, const QList<int>& sizes,
                 int wide) {
  auto* splitter = new QSplitter(way);
  splitter->setChildrenCollapsible(false);
  splitter->setHandleWidth(2);
  for (QWidget* part : parts) splitter->addWidget(part);
  splitter->setStretchFactor(wide, 1);
  splitter->setSizes(sizes);
  return splitter;
}

// A button among them may be the caller.
void empty(QWidget* bar) {
  while (QLayoutItem* item = bar->layout()->takeAt(0)) {
    if (QWidget* widget = item->widget()) {
      widget->hide();
      widget->setObjectName("");
      widget->deleteLater();
    }
    delete item;
  }
}

}  // namespace

Window::Window(Session& session, const WindowOptions& options)
    : session_(session),
      options_(options),
      settings_(options.state_folder + "/editor.ini", QSettings::IniFormat),
      recovery_((options.state_folder + "/autosave").toStdString()),
      abandoned_(recovery_.abandoned()),
      instrument_(std::make_unique<Instrument>(session, options.mutation_seed)),
      midi_timer_(new QTimer(this)),
      pages_(new QStackedWidget),
      banner_(new QWidget) {
  setAcceptDrops(true);
  banner_->setObjectName("banner");

  make_row(banner_, 6)->setContentsMargins(12, 6, 8, 6);
  pages_->addWidget(make_workbench());
  auto* centre = new QWidget;
  QBoxLayout* column = make_column(centre, 0, 0);
  column->addWidget(banner_);
  column->addWidget(pages_, 1);
  setCentralWidget(centre);
  setMenuWidget(make_top_bar());
  make_status_bar();
  make_menus();
  resize(1440, 900);
  restoreGeometry(settings_.value("geometry").toByteArray());

  session.listen([this](Change change) { follow(change); });
  instrument_->listen([this] {
    for (const auto& update_action : action_states_) update_action();
  });
  midi_timer_->setTimerType(Qt::PreciseTimer);
  connect(midi_timer_, &QTimer::timeout, this, [this] { session_.player().poll_midi(); });
  every(25, this, [this] { session_.poll(); });
  every(500, this, [this] { show_load(); });
  every(2000, this, [this] { autosave(); });
  if (options.opens_devices) open_devices(false);
  follow(Change::kEdited);
}

// The widgets go first, since they use the instrument and the settings to the last.
Window::~Window() {
  delete takeCentralWidget();
  delete transport_;
}

QWidget* Window::make_top_bar() {
  menu_bar_ = new QMenuBar;
  menu_bar_->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
  view_switch_ = new QWidget;
  QBoxLayout* sides = make_row(view_switch_, 0, 0);
  for (const bool graph : {false, true}) {
    QPushButton* side = make_button(
        graph ? "Graph" : "Play", [this, graph] { show_graph(graph); }, graph ? "last" : "first");
    side->setObjectName(graph ? "show graph" : "show play view");
    side->setToolTip("The G key switches");
    side->setCheckable(true);
    action_states_.emplace_back([this, side, graph] { side->setChecked(shows_graph() == graph); });
    sides->addWidget(side);
  }
  transport_ = new Transport(*instrument_, settings_);
  auto* bar = new QWidget;
  bar->setObjectName("top_bar");
  QBoxLayout* row = make_row(bar, 0, 18);
  row->setContentsMargins(2, 4, 8, 5);
  row->addWidget(menu_bar_);
  row->addWidget(view_switch_);
  row->addWidget(transport_, 1);
  return bar;
}

QWidget* Window::make_workbench() {
  library_ = make_library_panel(session_, read_library(library_folder()),
                                [this](const QString& path) { open(path, true); });
  views_ = new QStackedWidget;
  views_->addWidget(make_play_view(*instrument_, settings_, options_.state_folder + "/takes"));
  views_->addWidget(make_graph_view());
  return split(Qt::Horizontal, {library_, views_}, {200, 1200}, 1);
}

QWidget* Window::make_graph_view() {
  canvas_ = new Canvas(session_);
  canvas_->on_enter = [this] { enter(); };
  inspector_ = make_inspector(session_);
  source_ = make_source_view(session_);
  trail_ = new QWidget;
  make_row(trail_, 4, 2);
  auto* upper = new QWidget;
  QBoxLayout* column = make_column(upper, 0, 0);
  column->addWidget(trail_);
  column->addWidget(split(Qt::Horizontal, {canvas_, source_}, {500, 440}, 0), 1);
  source_->hide();
  listening_ =
      split(Qt::Horizontal, {make_inputs_panel(*instrument_), make_scope(session_)}, {440, 400}, 1);
  return split(Qt::Horizontal,
               {split(Qt::Vertical, {upper, listening_}, {600, 170}, 0), inspector_}, {900, 340},
               0);
}

bool Window::shows_graph() const { return views_->currentIndex() == 1; }

void Window::show_graph(bool graph) {
  views_->setCurrentIndex(graph ? 1 : 0);
  (graph ? canvas_ : views_->currentWidget())->setFocus();
  for (const auto& update_action : action_states_) update_action();
}

// Starred takes outlast a patch, but not the window.
bool Window::event(QEvent* event) {
  const int stars = event->type() == QEvent::Close ? instrument_->undelivered_stars() : 0;
  if (stars > 0 && QMessageBox(QMessageBox::NoIcon, "Thrum",
                               qt("Quit without exporting " + plural(stars, "starred take") + '?'),
                               QMessageBox::Discard | QMessageBox::Cancel, this)
                           .exec() != QMessageBox::Discard) {
    event->ignore();
    return true;
  }
  return QMainWindow::event(event);
}

// Whatever else has a use for Escape gets it first.
void Window::keyPressEvent(QKeyEvent* event) {
  event->key() == Qt::Key_Escape ? transport_->stop() : QMainWindow::keyPressEvent(event);
}

void Window::start() {
  if (pages_->count() == 1) {
    QList<StartAction> recent;
    for (const QString& path : settings_.value("recent").toStringList().mid(0, 5)) {
      if (QFileInfo::exists(path))
        recent.push_back({QFileInfo(path).fileName(), [this, path] { open(path); }});
    }
    pages_->addWidget(make_start_page(
        session_, read_library(library_folder()), [this](const QString& path) { open(path, true); },
        {{"New Patch", [this] { create(); }},
         {"Open…", [this] { ask_to_open(); }},
         {"From a Recording…", [this] { fit(ask_for_recordings()); }}},
        recent));
  }
  pages_->setCurrentIndex(1);
  follow(Change::kEdited);
}

bool Window::editing() const { return pages_->currentIndex() == 0; }

void Window::make_status_bar() {
  notice_ = make_label("");
  notice_->setObjectName("notice");
  notice_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  notice_->setStyleSheet("padding: 2px 8px; color: " + colour::kTrigger.name());
  load_ = make_label("", "dim");
  load_->setWordWrap(false);
  load_->setContentsMargins(8, 0, 10, 0);
  statusBar()->setSizeGripEnabled(false);
  statusBar()->addWidget(notice_, 1);
  faults_ = make_button(
      "", [this] { go_to_fault(); }, "flat");
  faults_->setObjectName("faults");
  faults_->setStyleSheet("color: " + colour::kFault.name());
  statusBar()->addPermanentWidget(faults_);
  statusBar()->addPermanentWidget(load_);
  auto* fade = new QTimer(this);
  fade->setSingleShot(true);
  connect(fade, &QTimer::timeout, notice_, &QLabel::clear);
  session_.listen([this, fade](Change change) {
    if (change != Change::kNotice) return;
    notice_->setText(sentence(session_.notice()));
    notice_->setToolTip(plain_tip(notice_->text()));
    fade->start(10'000);
  });
}

void Window::show_load() {
  Player& player = session_.player();
  const QString device = qt(player.device_description());
  QStringList parts{device.isEmpty() ? "No audio device" : device};
  if (transport_->muted()) parts.prepend("Muted");
  if (editing()) parts << QString::asprintf("CPU %.1f %%", 100 * player.cpu_load());
  if (player.dropouts() > 0) parts << QString("%1 dropouts").arg(player.dropouts());
  load_->setText(parts.join("   ·   "));
  load_->setToolTip(plain_tip(device_trouble_));
}

void Window::show_faults() {
  const std::vector<Fault>& faults = session_.faults();
  faults_->setVisible(!faults.empty());
  if (faults.empty()) return;
  faults_->setText(qt("⚠ " + plural(faults.size(), "fault")) +
                   (session_.stalled() ? "; edits are not heard until mended" : ""));
  faults_->setToolTip(plain_tip(sentence(faults[0].cause)));
}

// To the one after the selected box's.
void Window::go_to_fault() {
  const std::vector<Fault>& faults = session_.faults();
  const auto shown = std::ranges::find_if(
      faults, [&](const Fault& fault) { return session_.selection() == std::vector{fault.box}; });
  const Fault fault =
      shown == faults.end() || shown + 1 == faults.end() ? faults.at(0) : *(shown + 1);
  session_.select({fault.box});
  show_graph(true);
  inspector_->show();
  fault.box.empty() ? source_->show() : canvas_->fit(true);
}

void Window::follow(Change change) {
  if (change == Change::kTraced && session_.player().device_description().empty()) show_load();
  if (change == Change::kTraced || change == Change::kNotice) return;
  if (change == Change::kOpened) {
    pages_->setCurrentIndex(0);
    // A sub-patch is entered and left in the graph.
    const bool is_new =
        std::exchange(openings_, session_.player().openings()) != session_.player().openings();
    show_graph(!is_new || child(session_.document().root(), "nodes").items.empty());
    report_.clear();
    if (session_.diagram().boxes.empty()) source_->show();
    remember_file();
  }
  if (change == Change::kOpened || change == Change::kEdited) show_trail();
  setWindowModified(editing() && session_.has_unsaved_work());
  view_switch_->setVisible(editing());
  transport_->set_has_patch(editing());
  show_banner();
  show_faults();
  show_load();
  for (const auto& update_action : action_states_) update_action();
}

void Window::show_trail() {
  const auto name = [&](int level) {
    return QFileInfo(qt(session_.document(level).path())).fileName();
  };
  const Document& shown = session_.document();
  const QString title = name(session_.depth() - 1).replace("[*]", "[*][*]") +
                        (shown.has_file() ? "[*]" : "[*] (not saved yet)");
  setWindowTitle(editing() ? title + " — Thrum" : "Thrum[*]");

  trail_->setVisible(session_.depth() > 1);
  empty(trail_);
  auto* row = static_cast<QBoxLayout*>(trail_->layout());
  for (int level = 0; level + 1 < session_.depth(); ++level) {
    row->addWidget(make_button(
        name(level) + "  ›", [this, level] { leave_to(level + 1); }, "flat"));
  }
  row->addWidget(make_label(name(session_.depth() - 1)), 1);
}

// The one thing that most needs the user's attention, with what can be done about it.
void Window::show_banner() {
  QString text;
  QList<Choice> choices;
  const auto dismiss = [this] {
    report_.clear();
    show_banner();
  };
  if (session_.conflicts()) {
    text = "Another program has changed this file, and you have unsaved changes here.";
    choices = {{"Reload", [this] { session_.resolve_conflict(true); }},
               {"Keep Mine", [this] { session_.resolve_conflict(false); }}};
  } else if (!abandoned_.empty()) {
    text = "Unsaved changes to " + qt(abandoned_[0].path) + " were left when the editor stopped.";
    choices = {{"Recover", [this] { recover(true); }}, {"Discard", [this] { recover(false); }}};
  } else if (!report_.isEmpty()) {
    text = report_;
    choices = {{"Close", dismiss}};
  }
  banner_->setVisible(!text.isEmpty());
  if (std::exchange(banner_text_, text) == text) return;
  banner_->setStyleSheet(
      QString("#banner { background: %1; }").arg(text == report_ ? "#22363b" : "#3b3424"));
  empty(banner_);
  auto* row = static_cast<QBoxLayout*>(banner_->layout());
  QLabel* label = make_label(text);
  label->setWordWrap(true);
  if (text == report_) label->setStyleSheet("font-family: monospace");  // it may hold a table
  row->addWidget(label, 1);
  for (const Choice& choice : choices) row->addWidget(make_button(choice.text, choice.run));
}

}  // namespace thrum::editor
