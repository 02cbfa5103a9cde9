#include "editor/ui/browser/browser.h"

#include <QApplication>
#include <QFileDialog>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QMimeData>
#include <QPointer>
#include <QScrollBar>

#include "editor/session.h"
#include "editor/ui/browser/defaults.h"
#include "editor/ui/dialogs/preferences.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

using Kind = Shelf::Kind;

constexpr int kMaxTiles = 240;
constexpr int kCardWidth = 236;

// The library's are kept by name, since an installation can be moved.
QString favourite_key(const Example& example) {
  static const QString library = library_folder() + '/';
  return example.path.startsWith(library) ? example.path.mid(library.size()) : example.path;
}

// The window opens a patch that is dropped on it as the user's own, and offers to fit a recording.
void hand_to_window(QWidget* window, const QString& path) {
  QMimeData data;
  data.setUrls({QUrl::fromLocalFile(path)});
  QDragEnterEvent enter({}, Qt::CopyAction, &data, Qt::LeftButton, {});
  QDropEvent drop({}, Qt::CopyAction, &data, Qt::LeftButton, {});
  QApplication::sendEvent(window, &enter);
  QApplication::sendEvent(window, &drop);
}

}  // namespace

QString Shelf::title() const {
  return kind == Kind::kAll          ? "All sounds"
         : kind == Kind::kFavourites ? "Favourites"
         : kind == Kind::kFolder     ? QDir(name).dirName()
                                     : name;
}

Browser::Browser(Session& session, QList<Example> library, OpenExample open, Tile::Look look)
    : session_(session),
      library_(std::move(library)),
      open_(std::move(open)),
      look_(look),
      actions_{[this](const Match& sound) { listen(sound); },
               [this](const Match& sound) { this->open(sound); },
               [this](const Match& sound) { star(sound); }},
      search_(new QLineEdit(this)),
      thumbnails_([this] { widget()->update(); }) {
  setObjectName("sounds");
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
  setFocusPolicy(Qt::NoFocus);
  setWidget(new QWidget);
  widget()->setAutoFillBackground(false);
  viewport()->setAutoFillBackground(false);
  search_->setObjectName("search");
  search_->setAccessibleName("Search");
  search_->installEventFilter(this);
  connect(search_, &QLineEdit::textChanged, this, [this] {
    refresh();
    verticalScrollBar()->setValue(0);
  });
  connect(search_, &QLineEdit::returnPressed, this, [this] {
    if (found_.is_ranked && !found_.matches.isEmpty()) this->open(Match(found_.matches.first()));
  });
  connect(verticalScrollBar(), &QScrollBar::valueChanged, this, [this] {
    thumbnails_.forget_requests();
    widget()->update();
  });
  session.listen([self = QPointer(this)](Session::Change change) {
    if (self.isNull()) return;
    self->openings_ += change == Session::Change::kOpened ? 1 : 0;
    if (change == Session::Change::kListening || change == Session::Change::kOpened)
      self->show_states();
  });
}

void Browser::ignore_drops_on(QWidget* widget) {
  widget->setAcceptDrops(true);
  widget->installEventFilter(this);
}

// The other browser may have changed the favourites, and anyone the folders.
void Browser::showEvent(QShowEvent* event) {
  if (event->spontaneous()) return;
  favourites_ = recall("browser/favourites", favourites_).toStringList();
  folders_ = recall("browser/folders", folders_).toStringList();
  if (index_.examples().isEmpty()) index_ = SoundIndex(library_);
  shelves_changed();
  refresh();
  if (!folders_.isEmpty() || index_.examples().size() > library_.size()) read_folders();
  if (look_ == Tile::Look::kRow) return;
  search_->setFocus();
  search_->selectAll();
}

void Browser::read_folders() {
  reading_.start(
      [this, folders = folders_, all = library_](const Task::Step& poll) mutable {
        QSet<QString> paths;
        for (const Example& example : std::as_const(all)) paths << example.path;
        for (const QString& folder : folders) {
          for (const Example& example : read_user_folder(folder, poll)) {
            if (!paths.contains(example.path)) all << example;
            paths << example.path;
          }
        }
        sort_examples(all);
        return [this, index = SoundIndex(all)] {
          index_ = index;
          if (!shelves().contains(shelf_)) shelf_ = {};
          shelves_changed();
          refresh();
        };
      },
      [this](const QString& cause) { session_.notify(cause.toStdString()); });
}

void Browser::ask_for_folder() {
  const QString chosen = QFileDialog::getExistingDirectory(this, "Add a Folder of Sounds");
  if (chosen.isEmpty()) return;
  const QString path = QFileInfo(chosen).canonicalFilePath();
  folders_ = recall("browser/folders", folders_).toStringList();
  if (!folders_.contains(path)) folders_ << path;
  remember("browser/folders", folders_);
  read_folders();
  search_->clear();
  set_shelf({Kind::kFolder, path});
  shelves_changed();
}

void Browser::forget_folder(const QString& path) {
  folders_ = recall("browser/folders", folders_).toStringList();
  folders_.removeAll(path);
  remember("browser/folders", folders_);
  read_folders();
}

QList<Shelf> Browser::shelves() const {
  QList<Shelf> all{{Kind::kAll}, {Kind::kFavourites}};
  for (const Example& example : index_.examples()) {
    const Shelf group{Kind::kGroup, example.group};
    if (!example.category.isEmpty() && !all.contains(group)) all << group;
  }
  for (const QString& folder : folders_) all << Shelf{Kind::kFolder, folder};
  return all;
}

bool Browser::holds(const Shelf& shelf, const Example& example) const {
  return shelf.kind == Kind::kFavourites ? favourites_.contains(favourite_key(example))
         : shelf.kind == Kind::kGroup    ? example.group == shelf.name
         : shelf.kind == Kind::kFolder   ? example.path.startsWith(shelf.name + '/')
                                         : true;
}

int Browser::count_on(const Shelf& shelf) const {
  return static_cast<int>(std::ranges::count_if(
      index_.examples(), [&](const Example& example) { return holds(shelf, example); }));
}

void Browser::set_shelf(const Shelf& shelf) {
  if (std::exchange(shelf_, shelf) == shelf) return;
  refresh();
  verticalScrollBar()->setValue(0);
}

QStringList Browser::suggested_tags(int count) const {
  QMap<QString, int> uses;
  for (const Match& match : found_.matches) {
    for (const QString& tag : match.example.tags) ++uses[tag];
  }
  QStringList tags = uses.keys();
  tags.removeIf([&](const QString& tag) {
    return uses[tag] == found_.matches.size() || search_->text().contains(tag, Qt::CaseInsensitive);
  });
  std::stable_sort(tags.begin(), tags.end(),
                   [&](const QString& a, const QString& b) { return uses[a] > uses[b]; });
  return tags.mid(0, count);
}

QString Browser::remark() const {
  if (!found_.matches.isEmpty())
    return found_.is_exact ? "" : "No sound has all of those words. These come closest.";
  if (shelf_.kind == Kind::kFolder && reading_.is_running()) return "Reading the folder…";
  if (found_.is_ranked)
    return shelf_.kind == Kind::kAll ? "No sound matches."
                                     : "No sound in " + shelf_.title() + " matches.";
  return shelf_.kind == Kind::kFavourites ? "Click a sound's star to keep it here."
                                          : "There are no patches or recordings here.";
}

// A tile may be the caller.
void Browser::refresh() {
  for (QWidget* item : std::exchange(items_, {})) {
    item->hide();
    item->setObjectName("");
    item->deleteLater();
  }
  tiles_.clear();
  thumbnails_.forget_requests();
  found_ = index_.search(search_->text(), [this](const Example& it) { return holds(shelf_, it); });
  const auto add_label = [this](const QString& text, const char* look) {
    items_ << make_label(text, look);
    items_.last()->setObjectName(look);
    items_.last()->setParent(widget());
  };
  if (!remark().isEmpty()) add_label(remark(), "dim");
  QString group;
  for (const Match& match : found_.matches.mid(0, kMaxTiles)) {
    if (!found_.is_ranked && std::exchange(group, match.example.group) != match.example.group)
      add_label(group.toUpper(), "heading");
    tiles_ << new Tile(widget(), match, look_, thumbnails_, actions_);
    items_ << tiles_.last();
  }
  if (found_.matches.size() > kMaxTiles)
    add_label(QString("And %1 more, which a search finds.").arg(found_.matches.size() - kMaxTiles),
              "dim");
  arrange();
  show_states();
  for (QWidget* item : items_) item->show();
  matches_changed();
}

void Browser::resizeEvent(QResizeEvent* event) {
  QScrollArea::resizeEvent(event);
  arrange();
}

void Browser::arrange() {
  const bool cards = look_ == Tile::Look::kCard;
  const int gap = cards ? 10 : 1;
  const int width = viewport()->width() - (cards ? 8 : 0);
  const int across = cards ? std::max(1, (width + gap) / (kCardWidth + gap)) : 1;
  const int pitch = (width + gap) / across;
  const int height = Tile::height_of(look_);
  int y = 0;
  int column = 0;
  const auto end_row = [&] { y += std::exchange(column, 0) > 0 ? height + gap : 0; };
  for (QWidget* item : items_) {
    if (item->inherits("QLabel")) {
      end_row();
      y += y > 0 ? 8 : 0;
      const int indent = cards ? 2 : 6;
      item->setGeometry(indent, y, width - indent,
                        std::max(22, item->heightForWidth(width - indent)));
      y += item->height() + gap / 2;
      continue;
    }
    item->setGeometry(column * pitch, y, pitch - gap, height);
    if (++column == across) end_row();
  }
  end_row();
  widget()->resize(viewport()->width(), y + gap);
}

void Browser::show_states() {
  const QString heard = qt(session_.auditioned());
  for (Tile* tile : tiles_) {
    const Example& example = tile->sound().example;
    tile->show_state(example.path == heard, favourites_.contains(favourite_key(example)));
  }
}

void Browser::go_to(Tile* tile) {
  tile->setFocus();
  ensureWidgetVisible(tile, 0, 30);
  if (qt(session_.auditioned()) != tile->sound().example.path) listen(tile->sound());
}

void Browser::keyPressEvent(QKeyEvent* event) {
  const auto here = std::ranges::find_if(tiles_, &QWidget::hasFocus);
  const int key = event->key();
  if (here == tiles_.end()) return QScrollArea::keyPressEvent(event);
  if (key == Qt::Key_Escape) return session_.audition("");
  if (!event->text().isEmpty() && event->text()[0].isLetterOrNumber()) {
    search_->setFocus();
    return search_->setText(event->text());
  }
  if (key < Qt::Key_Left || key > Qt::Key_Down) return QScrollArea::keyPressEvent(event);
  const int step = key == Qt::Key_Right || key == Qt::Key_Down ? 1 : -1;
  const bool sideways = key == Qt::Key_Left || key == Qt::Key_Right;
  const QPoint from = (*here)->pos();
  Tile* best = nullptr;
  for (auto i = here - tiles_.begin() + step; i >= 0 && i < tiles_.size(); i += step) {
    Tile* tile = tiles_[i];
    if (sideways) return go_to(tile);
    if (tile->y() == from.y()) continue;
    if (best != nullptr && tile->y() != best->y()) break;
    if (best == nullptr || std::abs(tile->x() - from.x()) < std::abs(best->x() - from.x()))
      best = tile;
  }
  if (best != nullptr) return go_to(best);
  if (step < 0) search_->setFocus();
}

bool Browser::eventFilter(QObject* watched, QEvent* event) {
  if (event->type() == QEvent::DragEnter || event->type() == QEvent::Drop) {
    auto* drop = static_cast<QDropEvent*>(event);
    if (drop->source() != widget()) return false;
    drop->accept();
    return true;
  }
  if (watched == search_ && event->type() == QEvent::KeyPress) {
    const int key = static_cast<QKeyEvent*>(event)->key();
    if (key == Qt::Key_Down && !tiles_.isEmpty()) go_to(tiles_.first());
    if (key == Qt::Key_Escape) search_->clear();
  }
  return QScrollArea::eventFilter(watched, event);
}

void Browser::listen(const Match& sound) {
  const std::string path = sound.example.path.toStdString();
  const Waveform* waveform = thumbnails_.find(sound);
  if (session_.auditioned() == path && heard_option_ == sound.option) {
    const bool stops = waveform == nullptr || waveform->is_long();
    return stops ? session_.audition("") : session_.player().fire();
  }
  heard_option_ = sound.option;
  session_.audition(path, !sound.example.is_recording);
  if (sound.input.isEmpty() || session_.auditioned() != path) return;
  try {
    const std::string text =
        with_defaults(read_file(path), path,
                      {{sound.input.toStdString(), static_cast<float>(sound.option_index)}});
    session_.player().play(Player::kAudition, {{{path, text}}}, Player::Start::kAfresh);
  } catch (const Error& error) {
    session_.notify(error.what());
  }
}

void Browser::open(const Match& sound) {
  // Opening may replace the tile that holds `sound`.
  const QString path = sound.example.path;
  const Slot slot{sound.input.toStdString(), "default"};
  const std::string option = sound.option.toStdString();
  if (option.empty() && std::ranges::count(library_, path, &Example::path) == 0)
    return hand_to_window(window(), path);
  const int before = openings_;
  open_(path);
  if (option.empty() || openings_ == before) return;
  const Diagram& diagram = session_.diagram();
  const std::string& now =
      value_of(session_.document().root(), diagram.at(slot.box), slot.param).text;
  if (now != option) session_.set_value(slot, option);
}

void Browser::star(const Match& sound) {
  favourites_ = recall("browser/favourites", favourites_).toStringList();
  if (favourites_.removeAll(favourite_key(sound.example)) == 0)
    favourites_ << favourite_key(sound.example);
  remember("browser/favourites", favourites_);
  shelves_changed();
  shelf_.kind == Kind::kFavourites ? refresh() : show_states();
}

}  // namespace thrum::editor
