// The field of a table: its cells as they are spelled, under a picture where one suits.
#include <QAbstractTableModel>
#include <QBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QPushButton>
#include <QTableView>
#include <algorithm>

#include "base/yaml/edit/tree.h"
#include "editor/document/edits.h"
#include "editor/document/scale.h"
#include "editor/ui/inspector/field.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

class Cells final : public QAbstractTableModel {
 public:
  Cells(Session& session, Slot slot, Param param)
      : session_(session), slot_(std::move(slot)), param_(std::move(param)) {}

  int rowCount(const QModelIndex& /*parent*/ = {}) const override { return rows_.size(); }
  int columnCount(const QModelIndex& /*parent*/) const override { return param_.columns.size(); }
  Qt::ItemFlags flags(const QModelIndex& at) const override {
    return QAbstractTableModel::flags(at) | Qt::ItemIsEditable;
  }

  QVariant headerData(int section, Qt::Orientation way, int role) const override {
    if (way == Qt::Vertical) return QAbstractTableModel::headerData(section, way, role);
    if (role == Qt::ToolTipRole) return plain_tip(qt(param_.columns[section].help));
    return role == Qt::DisplayRole ? qt(param_.columns[section].name) : QVariant();
  }

  QVariant data(const QModelIndex& at, int role) const override {
    const std::string& text = cell_of(param_, rows_[at.row()], at.column()).text;
    if (role == Qt::ForegroundRole) return text.empty() ? colour::kDim : colour::kText;
    if (role != Qt::DisplayRole && role != Qt::EditRole) return {};
    return qt(text.empty() ? default_of(at.column()) : text);
  }

  bool setData(const QModelIndex& at, const QVariant& value, int /*role*/) override {
    if (value == data(at, Qt::EditRole)) return false;
    const std::string text = value.toString().trimmed().toStdString();
    return session_.edit("Change " + slot_.param,
                         [&](Draft& draft) {
                           set_cell(draft, {slot_.box, slot_.param, at.row()}, at.column(),
                                    text.empty() ? default_of(at.column()) : text);
                         },
                         {.aliases = Aliases::kFollow});
  }

  void refresh() {
    const Yaml& table =
        value_of(session_.document().root(), session_.diagram().at(slot_.box), slot_.param);
    const bool resized = table.items.size() != rows_.size();
    if (resized) beginResetModel();
    rows_ = table.items;
    if (resized) endResetModel();
    if (!rows_.empty()) Q_EMIT dataChanged(index(0, 0), index(rowCount() - 1, columnCount({}) - 1));
  }

  // A copy of a row, or of the last.
  void add_after(int row) {
    if (row < 0) row = rowCount() - 1;
    session_.edit("Add a row", [&](Draft& draft) {
      Yaml& table = draft.value(draft.diagram()->at(slot_.box), slot_.param);
      table = list_of(table.items);
      table.items.insert(table.items.begin() + row + 1, row < 0 ? map_of() : rows_[row]);
      for (int column = 0; row < 0 && column < columnCount({}); ++column) {
        set_cell(draft, {slot_.box, slot_.param, 0}, column, default_of(column));
      }
    });
  }

  void remove(const QModelIndexList& cells) {
    session_.edit("Remove rows", [&](Draft& draft) {
      std::vector<Yaml>& rows = draft.value(draft.diagram()->at(slot_.box), slot_.param).items;
      for (int row = rowCount() - 1; row >= 0; --row) {
        if (std::ranges::count(cells, row, &QModelIndex::row) > 0) rows.erase(rows.begin() + row);
      }
    });
  }

 private:
  std::string default_of(int column) const {
    return spell_value(param_.columns[column], param_.columns[column].default_value);
  }

  Session& session_;
  Slot slot_;
  Param param_;
  std::vector<Yaml> rows_;
};

class TableField final : public Field {
 public:
  TableField(Session& session, const Slot& slot, const Param& param)
      : cells_(new Cells(session, slot, param)),
        picture_(
            make_table_picture(session, slot, param, [this](int row) { view_->selectRow(row); })) {
    cells_->setParent(this);
    view_->setModel(cells_);
    view_->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    view_->verticalHeader()->setDefaultSectionSize(kRowPixels);
    view_->setTabKeyNavigation(false);
    QBoxLayout* head = make_row();
    head->addWidget(make_label(qt(param.name)));
    head->addWidget(count_, 1);
    QBoxLayout* column = make_column(this, 0, 4);
    column->addLayout(head);
    if (param.columns.empty()) {
      view_->hide();
      return;
    }
    head->addWidget(make_button(
        "Add", [this] { cells_->add_after(view_->currentIndex().row()); }, "flat"));
    head->addWidget(make_button(
        "Remove",
        [this] {
          if (view_->selectionModel()->hasSelection())
            cells_->remove(view_->selectionModel()->selectedIndexes());
        },
        "flat"));
    if (picture_ != nullptr) column->addWidget(picture_);
    column->addWidget(view_);
    column->addSpacing(4);
  }

  void refresh() override {
    cells_->refresh();
    count_->setText(QString("%1 in all").arg(cells_->rowCount()));
    view_->setFixedHeight(24 + std::clamp(cells_->rowCount(), 1, 4) *
                                   view_->verticalHeader()->defaultSectionSize());
    if (picture_ != nullptr) picture_->refresh();
  }

 private:
  static constexpr int kRowPixels = 20;

  QTableView* view_ = new QTableView(this);
  QLabel* count_ = make_label("", "dim");
  Cells* cells_;
  Field* picture_;
};

}  // namespace

Field* make_table_field(Session& session, const Slot& slot, const Param& param) {
  return new TableField(session, slot, param);
}

}  // namespace thrum::editor
