#include "editor/ui/canvas/add_menu.h"

#include <QBoxLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QScreen>
#include <QTreeWidget>
#include <algorithm>

#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

class AddMenu final : public QFrame {
 public:
  AddMenu(QWidget* parent, const Registry& registry, std::function<void(const Offer&)> chosen)
      : QFrame(parent, Qt::Popup), registry_(registry), chosen_(std::move(chosen)) {
    setObjectName("add_menu");
    setAttribute(Qt::WA_DeleteOnClose);
    setStyleSheet("#add_menu { border: 1px solid " + colour::kLine.name() + "; }");
    setFixedSize(320, 400);
    search_->setPlaceholderText("Search: lowpass, echo, sine…");
    list_->setColumnCount(2);
    list_->setColumnWidth(0, 200);
    list_->setHeaderHidden(true);
    list_->setRootIsDecorated(false);
    list_->setFocusPolicy(Qt::NoFocus);
    list_->setMouseTracking(true);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    help_->setFixedHeight(62);
    help_->setAlignment(Qt::AlignTop);
    QBoxLayout* column = make_column(this, 8);
    column->addWidget(search_);
    column->addWidget(list_, 1);
    column->addWidget(help_);
    connect(search_, &QLineEdit::textChanged, this, [this] { fill(); });
    connect(list_, &QTreeWidget::currentItemChanged, this, [this] {
      help_->setText(row() < 0 ? "Nothing has that name." : qt(offers_[row()].help));
    });
    connect(list_, &QTreeWidget::itemEntered, this,
            [this](QTreeWidgetItem* item) { list_->setCurrentItem(item); });
    connect(list_, &QTreeWidget::itemClicked, this, [this] { choose(); });
    fill();
    search_->setFocus();
  }

 protected:
  // The keys that the search box has no use for.
  void keyPressEvent(QKeyEvent* event) override {
    const int step = event->key() == Qt::Key_Down ? 1 : event->key() == Qt::Key_Up ? -1 : 0;
    if (step != 0 && !offers_.empty()) {
      list_->setCurrentItem(
          list_->topLevelItem((row() + step + std::ssize(offers_)) % std::ssize(offers_)));
    } else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
      choose();
    } else if (event->key() == Qt::Key_Escape) {
      close();
    }
  }

 private:
  int row() const { return list_->indexOfTopLevelItem(list_->currentItem()); }

  void fill() {
    list_->setCurrentItem(nullptr);
    list_->clear();
    offers_ = find_offers(registry_, search_->text().toStdString());
    for (const Offer& offer : offers_) {
      std::string title = offer.title;
      for (const auto& option : offer.options) title += " · " + option.second;
      auto* item = new QTreeWidgetItem(list_, {' ' + qt(title), qt(offer.category)});
      item->setForeground(1, category_colour(offer.category));
    }
    list_->setCurrentItem(list_->topLevelItem(0));
  }

  void choose() {
    if (row() < 0) return;
    close();
    chosen_(offers_[row()]);
  }

  const Registry& registry_;
  std::function<void(const Offer&)> chosen_;
  std::vector<Offer> offers_;
  QLineEdit* search_ = new QLineEdit;
  QTreeWidget* list_ = new QTreeWidget;
  QLabel* help_ = make_label("", "dim");
};

}  // namespace

void show_add_menu(QWidget* parent, QPoint screen_position, const Registry& registry,
                   std::function<void(const Offer&)> chosen) {
  auto* menu = new AddMenu(parent, registry, std::move(chosen));
  const QRect screen = parent->screen()->availableGeometry();
  menu->move(
      std::max(screen.left(), std::min(screen_position.x(), screen.right() - menu->width())),
      std::max(screen.top(), std::min(screen_position.y(), screen.bottom() - menu->height())));
  menu->show();
}

}  // namespace thrum::editor
