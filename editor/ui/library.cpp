#include "editor/ui/library.h"

#include <QApplication>
#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPainter>
#include <QStyledItemDelegate>

#include "editor/ui/browser/browser.h"
#include "editor/ui/dialogs/widgets.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

using Kind = Shelf::Kind;

constexpr int kShelfRole = Qt::UserRole;
constexpr int kCountRole = Qt::UserRole + 1;
constexpr int kTags = 11;

class CountDelegate final : public QStyledItemDelegate {
 public:
  using QStyledItemDelegate::QStyledItemDelegate;

  void paint(QPainter* painter, const QStyleOptionViewItem& option,
             const QModelIndex& index) const override {
    QStyledItemDelegate::paint(painter, option, index);
    painter->setPen(colour::kDim);
    painter->drawText(option.rect.adjusted(0, 0, -8, 0), Qt::AlignRight | Qt::AlignVCenter,
                      index.data(kCountRole).toString());
  }
};

QPushButton* make_forget_button(Browser* browser) {
  QPushButton* button = make_button(
      "Forget Folder", [browser] { browser->forget_folder(browser->shelf().name); }, "flat");
  button->setToolTip("Takes it out of the browser, and leaves its files alone.");
  return button;
}

QWidget* make_shelf_list(Browser* browser) {
  QListWidget* list = make_sidebar("shelves", 208);
  list->setItemDelegate(new CountDelegate(list));
  list->setFocusPolicy(Qt::TabFocus);
  browser->shelves_changed = [list, browser] {
    const QSignalBlocker quiet(list);
    list->clear();
    Kind last = Kind::kFavourites;
    const QList<Shelf> shelves = browser->shelves();
    for (int i = 0; i < shelves.size(); ++i) {
      const Shelf& shelf = shelves[i];
      if (shelf.kind > last)
        add_heading(list, shelf.kind == Kind::kGroup ? "Sounds" : "Your folders");
      last = std::max(last, shelf.kind);
      list->addItem(list->fontMetrics().elidedText(shelf.title(), Qt::ElideRight, 140));
      QListWidgetItem* item = list->item(list->count() - 1);
      item->setData(kShelfRole, i);
      item->setData(kCountRole, browser->count_on(shelf));
      if (shelf.kind == Kind::kFolder) item->setToolTip(plain_tip(shelf.name));
      if (shelf == browser->shelf()) list->setCurrentItem(item);
    }
  };
  QObject::connect(list, &QListWidget::currentItemChanged, list, [browser](QListWidgetItem* item) {
    if (item != nullptr)
      browser->set_shelf(browser->shelves().value(item->data(kShelfRole).toInt()));
  });
  return list;
}

QBoxLayout* make_masthead() {
  QLabel* logo = make_label("");
  logo->setPixmap(QApplication::windowIcon().pixmap(40));
  QLabel* name = make_label("Thrum");
  name->setStyleSheet("font-size: 23px; font-weight: bold");
  QBoxLayout* row = make_row(nullptr, 0, 10);
  row->setContentsMargins(14, 18, 14, 6);
  row->addWidget(logo);
  row->addWidget(name, 1);
  return row;
}

// Each adds its tag to the search.
QWidget* make_tag_row(Browser* browser) {
  auto* holder = new QWidget;
  holder->setObjectName("tags");
  holder->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  holder->setFixedHeight(26);
  QBoxLayout* row = make_row(holder);
  QList<QPushButton*> chips;
  for (int i = 0; i < kTags; ++i) {
    QPushButton* chip = make_button("", {}, "chip");
    QObject::connect(chip, &QPushButton::clicked, chip, [browser, chip] {
      QLineEdit* search = browser->search_field();
      search->setText((search->text() + ' ' + chip->objectName()).simplified());
    });
    row->addWidget(chips.emplace_back(chip));
  }
  row->addStretch();
  QPushButton* forget = make_forget_button(browser);
  row->addWidget(forget);
  browser->matches_changed = [browser, chips, forget] {
    const QStringList tags = browser->suggested_tags(kTags);
    for (int i = 0; i < kTags; ++i) {
      chips[i]->setText(plain_caption(tags.value(i).left(20)));
      chips[i]->setObjectName(tags.value(i));
      chips[i]->setVisible(i < tags.size());
    }
    forget->setVisible(browser->shelf().kind == Kind::kFolder);
  };
  return holder;
}

}  // namespace

QWidget* make_library_panel(Session& session, const QList<Example>& examples,
                            const OpenExample& open) {
  auto* browser = new Browser(session, examples, open, Tile::Look::kRow);
  browser->search_field()->setPlaceholderText("Search");
  auto* shelves = new QComboBox;
  shelves->setObjectName("shelf");
  shelves->setMaxVisibleItems(24);
  shelves->setFocusPolicy(Qt::TabFocus);
  shelves->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  browser->shelves_changed = [shelves, browser] {
    shelves->clear();
    for (const Shelf& shelf : browser->shelves()) shelves->addItem(shelf.title());
    shelves->setCurrentIndex(browser->shelves().indexOf(browser->shelf()));
    shelves->addItem("Add a folder…");
  };
  QObject::connect(shelves, &QComboBox::activated, browser, [browser](int index) {
    index < browser->shelves().size() ? browser->set_shelf(browser->shelves().at(index))
                                      : browser->ask_for_folder();
    browser->shelves_changed();
  });
  QPushButton* forget = make_forget_button(browser);
  browser->matches_changed = [browser, forget] {
    forget->setVisible(browser->shelf().kind == Kind::kFolder);
  };

  auto* panel = new QWidget;
  panel->setObjectName("library");
  panel->setMinimumWidth(168);
  browser->ignore_drops_on(panel);
  QBoxLayout* head = make_column(nullptr, 0, 6);
  head->setContentsMargins(10, 10, 10, 2);
  head->addWidget(make_label("LIBRARY", "heading"));
  head->addWidget(browser->search_field());
  head->addWidget(shelves);
  head->addWidget(forget);
  QBoxLayout* sounds = make_row();
  sounds->setContentsMargins(4, 0, 0, 0);
  sounds->addWidget(browser);
  QLabel* hint = make_label("Click to listen, double-click to open, drag to layer.", "dim");
  hint->setStyleSheet("font-size: 10px");
  hint->setContentsMargins(10, 0, 6, 8);
  QBoxLayout* column = make_column(panel, 0, 6);
  column->addLayout(head);
  column->addLayout(sounds, 1);
  column->addWidget(hint);
  return panel;
}

Session* session_of(const QWidget* widget) {
  if (widget == nullptr) return nullptr;
  const auto* browser = dynamic_cast<Browser*>(widget->window()->findChild<QWidget*>("sounds"));
  return browser != nullptr ? &browser->session() : nullptr;
}

QWidget* make_start_page(Session& session, const QList<Example>& examples, const OpenExample& open,
                         const QList<StartAction>& actions, const QList<StartAction>& recent) {
  auto* browser = new Browser(session, examples, open, Tile::Look::kCard);
  QLineEdit* search = browser->search_field();
  search->setPlaceholderText("Search for a sound: gravel footstep, metal hit, rain…");
  search->setStyleSheet("font-size: 15px; padding: 7px 10px; border-radius: 6px");
  QBoxLayout* top = make_row(nullptr, 0, 8);
  top->setContentsMargins(0, 0, 18, 0);
  top->addWidget(search, 1);
  top->addSpacing(8);
  for (const StartAction& action : actions) {
    QPushButton* button = make_button(action.text, action.run);
    button->setMinimumHeight(34);
    top->addWidget(button);
  }
  QBoxLayout* column = make_column(nullptr, 0, 12);
  column->setContentsMargins(22, 20, 4, 0);
  column->addLayout(top);
  column->addWidget(make_tag_row(browser));
  column->addWidget(browser, 1);

  auto* side = new QWidget;
  side->setObjectName("start_side");
  side->setFixedWidth(208);
  QBoxLayout* left = make_column(side, 0, 2);
  left->addLayout(make_masthead());
  left->addWidget(make_shelf_list(browser), 1);
  QBoxLayout* foot = make_column(nullptr, 8, 0);
  foot->addWidget(make_button("Add a Folder…", [browser] { browser->ask_for_folder(); }));
  if (!recent.isEmpty()) {
    QLabel* heading = make_label("RECENT", "heading");
    heading->setStyleSheet("font-size: 10px; padding: 14px 0 4px 4px");
    foot->addWidget(heading);
  }
  for (const StartAction& action : recent) {
    QPushButton* button = make_button(action.text, action.run, "flat");
    button->setText(
        plain_caption(button->fontMetrics().elidedText(action.text, Qt::ElideMiddle, 170)));
    button->setStyleSheet("text-align: left");
    foot->addWidget(button);
  }
  left->addLayout(foot);

  auto* page = new QWidget;
  page->setObjectName("start_page");
  page->setStyleSheet(style_sheet() +
                      QString("#start_page { background: %1; } #start_side { background: %2; }"
                              "#start_side QListWidget { background: %2; }")
                          .arg(colour::kCanvas.name(), colour::kPanel.name()));
  browser->ignore_drops_on(page);
  QBoxLayout* row = make_row(page, 0, 0);
  row->addWidget(side);
  row->addLayout(column, 1);
  return page;
}

}  // namespace thrum::editor
