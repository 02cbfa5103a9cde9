// The sounds of the library and of the user's folders that a search and a shelf leave, as tiles.
#pragma once

#include <QScrollArea>

#include "editor/ui/browser/thumbnails.h"
#include "editor/ui/browser/tile.h"
#include "editor/ui/library.h"

class QLineEdit;

namespace thrum::editor {

// A part of the collection.
struct Shelf {
  enum class Kind { kAll, kFavourites, kGroup, kFolder };

  Kind kind = Kind::kAll;
  QString name{};  // of the group, or the folder's path

  QString title() const;
  bool operator==(const Shelf&) const = default;
};

class Browser final : public QScrollArea {
 public:
  Browser(Session& session, QList<Example> library, OpenExample open, Tile::Look look);

  Session& session() const { return session_; }
  // For the owner to lay out. Enter opens the best match, and Down goes to it.
  QLineEdit* search_field() const { return search_; }
  // So that a tile that is let go over it is not taken for a file from outside.
  void ignore_drops_on(QWidget* widget);

  QList<Shelf> shelves() const;
  int count_on(const Shelf& shelf) const;
  const Shelf& shelf() const { return shelf_; }
  void set_shelf(const Shelf& shelf);
  void ask_for_folder();
  // The files stay as they are.
  void forget_folder(const QString& path);
  // The commonest among the matches, less those that would not narrow them.
  QStringList suggested_tags(int count) const;

  std::function<void()> shelves_changed = [] {};
  std::function<void()> matches_changed = [] {};

 protected:
  void showEvent(QShowEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  bool holds(const Shelf& shelf, const Example& example) const;
  void read_folders();
  void refresh();
  QString remark() const;
  void arrange();
  void show_states();
  void go_to(Tile* tile);
  void listen(const Match& sound);
  void open(const Match& sound);
  void star(const Match& sound);

  Session& session_;
  QList<Example> library_;
  OpenExample open_;
  Tile::Look look_;
  Tile::Actions actions_;
  QLineEdit* search_;
  QStringList folders_;
  QStringList favourites_;
  SoundIndex index_;
  Shelf shelf_;
  Found found_;
  QList<QWidget*> items_;  // labels and tiles, in order
  QList<Tile*> tiles_;
  QString heard_option_;
  int openings_ = 0;
  Thumbnails thumbnails_;
  Task reading_;
};

}  // namespace thrum::editor
