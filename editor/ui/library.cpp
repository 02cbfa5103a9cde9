#include "editor/ui/library.h"

#include <QApplication>
#include <QBoxLayout>
#include <QDirIterator>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QScrollArea>
#include <QTreeWidget>

#include "base/text.h"
#include "base/yaml/edit/tree.h"
#include "editor/session.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

constexpr int kCardsAcross = 4;

// Only the top of the file is parsed, since a fitted patch can be long.
Example read_example(const QDir& library, const QString& path) {
  const QFileInfo file(path);
  Example example{path, sentence(library.relativeFilePath(file.path()).toStdString()),
                  file.completeBaseName(), ""};
  try {
    const std::string text = decode_text(read_file(path.toStdString()), "");
    const Yaml head =
        parse_yaml(text.substr(0, std::min(text.find("\ninputs:"), text.find("\nnodes:"))), "");
    if (!child(head, "name").text.empty()) example.name = qt(child(head, "name").text);
    example.about = qt(child(head, "about").text).simplified();
  } catch (const Error& error) {
    example.about = qt(error.cause());
  }
  return example;
}

void filter(QTreeWidget* tree, const QString& query) {
  for (int g = 0; g < tree->topLevelItemCount(); ++g) {
    QTreeWidgetItem* group = tree->topLevelItem(g);
    bool any = false;
    for (int i = 0; i < group->childCount(); ++i) {
      const bool matches = group->child(i)
                               ->data(0, Qt::UserRole + 1)
                               .toString()
                               .contains(query.trimmed(), Qt::CaseInsensitive);
      group->child(i)->setHidden(!matches);
      any = any || matches;
    }
    group->setHidden(!any);
  }
}

QWidget* make_card(Session& session, const Example& example, const OpenExample& open) {
  QPushButton* card = make_button(
      "", [open, path = example.path] { open(path); }, "card");
  card->setObjectName(example.name);
  card->setAccessibleName(example.name);
  card->setFixedSize(222, 102);
  card->setToolTip(plain_tip(example.about));
  const std::string path = example.path.toStdString();
  QPushButton* play = make_button(
      "▶", [&session, path] { session.audition(session.auditioned() == path ? "" : path, true); },
      "flat");
  play->setAccessibleName("Listen to " + example.name);
  play->setToolTip("Listen");
  QLabel* name = make_label(card->fontMetrics().elidedText(example.name, Qt::ElideRight, 140));
  name->setStyleSheet("font-weight: bold");
  QLabel* about =
      make_label(card->fontMetrics().elidedText(example.about, Qt::ElideRight, 470), "dim");
  about->setAlignment(Qt::AlignTop);
  QBoxLayout* head = make_row();
  head->addWidget(name, 1);
  head->addWidget(play);
  QBoxLayout* column = make_column(card, 0, 0);
  column->setContentsMargins(12, 7, 6, 6);
  column->addLayout(head);
  column->addWidget(about, 1);
  QLabel* group = make_label(example.group.toUpper(), "heading");
  group->setStyleSheet("font-size: 10px; color: " +
                       category_colour(example.group.toStdString()).name());
  column->addWidget(group);
  return card;
}

QBoxLayout* make_masthead() {
  QLabel* logo = make_label("");
  logo->setPixmap(QApplication::windowIcon().pixmap(60));
  QLabel* name = make_label("Thrum");
  name->setStyleSheet("font-size: 30px; font-weight: bold");
  QBoxLayout* words = make_column(nullptr, 0, 0);
  words->addWidget(name);
  words->addWidget(
      make_label("Turn a recording or an idea into a sound that never repeats.", "dim"));
  QBoxLayout* row = make_row(nullptr, 0, 16);
  row->addWidget(logo);
  row->addLayout(words, 1);
  return row;
}

}  // namespace

QString library_folder() {
  // A build folder is laid out like an installation.
  const QDir library(QCoreApplication::applicationDirPath() + "/../share/thrum/patches");
  return library.exists() ? library.canonicalPath() : library.path();
}

QList<Example> read_library(const QString& folder) {
  QStringList paths;
  for (QDirIterator files(folder, {"*.yaml"}, QDir::Files, QDirIterator::Subdirectories);
       files.hasNext();)
    paths << files.next();
  QList<Example> examples;
  for (const QString& path : paths) examples << read_example(folder, path);
  std::ranges::sort(examples, [](const Example& a, const Example& b) {
    return std::tie(a.group, a.name) < std::tie(b.group, b.name);
  });
  return examples;
}

QWidget* make_library_panel(Session& session, const QList<Example>& examples,
                            const OpenExample& open) {
  auto* tree = new QTreeWidget;
  tree->setHeaderHidden(true);
  tree->setIndentation(12);
  QTreeWidgetItem* group = nullptr;
  for (const Example& example : examples) {
    if (group == nullptr || group->text(0) != example.group) {
      group = new QTreeWidgetItem(tree, {example.group});
      group->setFlags(Qt::ItemIsEnabled);
      group->setForeground(0, colour::kDim);
    }
    auto* item = new QTreeWidgetItem(group, {example.name});
    item->setToolTip(0, plain_tip(example.about));
    item->setData(0, Qt::UserRole, example.path);
    item->setData(0, Qt::UserRole + 1, example.group + ' ' + example.name + ' ' + example.about);
  }
  tree->expandAll();
  QObject::connect(tree, &QTreeWidget::itemSelectionChanged, tree, [&session, tree] {
    for (const QTreeWidgetItem* item : tree->selectedItems())
      session.audition(item->data(0, Qt::UserRole).toString().toStdString(), true);
  });
  QObject::connect(tree, &QTreeWidget::itemActivated, tree, [open](QTreeWidgetItem* item) {
    if (item->parent() != nullptr) open(item->data(0, Qt::UserRole).toString());
  });
  session.listen([&session, tree](Session::Change change) {
    if (change != Session::Change::kTraced && session.auditioned().empty()) tree->clearSelection();
  });

  auto* search = new QLineEdit;
  search->setPlaceholderText("Search");
  QObject::connect(search, &QLineEdit::textChanged, tree,
                   [tree](const QString& query) { filter(tree, query); });
  auto* panel = new QWidget;
  panel->setObjectName("library");
  panel->setMinimumWidth(150);
  QBoxLayout* column = make_column(panel, 10, 8);
  column->addWidget(make_label("LIBRARY", "heading"));
  column->addWidget(search);
  column->addWidget(tree, 1);
  column->addWidget(make_label("Click to listen, double-click to open.", "dim"));
  return panel;
}

QWidget* make_start_page(Session& session, const QList<Example>& examples, const OpenExample& open,
                         const QList<StartAction>& actions, const QList<StartAction>& recent) {
  QBoxLayout* column = make_column(nullptr, 0, 10);
  column->addLayout(make_masthead());
  const auto add_heading = [&](const QString& text) {
    column->addSpacing(12);
    if (!text.isEmpty()) column->addWidget(make_label(text.toUpper(), "heading"));
  };
  for (const QList<StartAction>* list : {&actions, &recent}) {
    if (list->isEmpty()) continue;
    add_heading(list == &recent ? "Recent" : "");
    QBoxLayout* row = make_row(nullptr, 0, 10);
    for (const StartAction& action : *list) {
      QPushButton* button =
          make_button(action.text, action.run, &action == &actions.first() ? "primary" : "");
      button->setMinimumHeight(list == &recent ? 26 : 34);
      row->addWidget(button);
    }
    row->addStretch();
    column->addLayout(row);
  }
  add_heading("Examples");
  auto* cards = new QGridLayout;
  column->addLayout(cards);
  for (int i = 0; i < examples.size(); ++i) {
    cards->addWidget(make_card(session, examples[i], open), i / kCardsAcross, i % kCardsAcross);
  }
  column->addStretch();

  auto* page = new QWidget;
  QBoxLayout* centred = make_row(page, 44);
  centred->addStretch();
  centred->addLayout(column);
  centred->addStretch();
  auto* scroll = new QScrollArea;
  scroll->setObjectName("start_page");
  scroll->setWidgetResizable(true);
  scroll->setWidget(page);
  page->setObjectName("start_ground");
  page->setStyleSheet("#start_ground { background: " + colour::kCanvas.name() + "; }");
  // The card that plays shows a stop sign.
  session.listen([&session, page, examples](Session::Change change) {
    if (change != Session::Change::kListening && change != Session::Change::kOpened) return;
    const QList<QPushButton*> plays = page->findChildren<QPushButton*>("▶");
    for (qsizetype i = 0; i < plays.size(); ++i)
      plays[i]->setText(examples[i].path == qt(session.auditioned()) ? "■" : "▶");
  });
  return scroll;
}

}  // namespace thrum::editor
