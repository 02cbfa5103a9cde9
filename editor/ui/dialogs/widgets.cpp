#include "editor/ui/dialogs/widgets.h"

#include <QBoxLayout>
#include <QButtonGroup>
#include <QDesktopServices>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPainter>
#include <QPushButton>
#include <QScrollArea>
#include <QTimer>
#include <QUrl>
#include <cmath>
#include <numbers>

#include "base/error.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

constexpr int kRowHeight = 26;

constexpr const char* kStyleSheet = R"(
QPushButton[look="segment"] { background: @well; border: 1px solid @well; border-radius: 0; color: @dim; padding: 4px 11px; }
QPushButton[look="segment"][place="first"] { border-top-left-radius: 4px; border-bottom-left-radius: 4px; }
QPushButton[look="segment"][place="last"] { border-top-right-radius: 4px; border-bottom-right-radius: 4px; }
QPushButton[look="segment"]:hover { color: @text; }
QPushButton[look="segment"]:checked { background: @chosen; border-color: @chosen; color: @text; }
QPushButton[look="segment"]:focus { border-color: @signal; }
QPushButton[look="segment"]:disabled { color: #555c6a; }
QPushButton[look="segment"]:checked:disabled { background: @raised; border-color: @raised; }
QPushButton[look="chip"] { background: @panel; border: 1px solid @raised; border-radius: 10px; color: @dim; padding: 3px 10px; }
QPushButton[look="chip"]:hover, QPushButton[look="chip"]:focus { border-color: @signal; color: @text; }
QListWidget[look="sidebar"] { background: @canvas; padding: 6px; }
QListWidget[look="sidebar"]::item { padding: 0 6px; border-radius: 4px; }
QListWidget[look="sidebar"]::item:disabled { padding-bottom: 3px; }
QListWidget[look="sidebar"]::item:hover:enabled { background: @panel; }
QListWidget[look="sidebar"]::item:selected:enabled { background: @chosen; color: @text; }
#footer { border-top: 1px solid @well; }
#header { border-bottom: 1px solid @well; }
#toast { background: @raised; border: 1px solid @signal; border-radius: 7px; }
)";

QPolygonF star(QPointF centre, double radius) {
  QPolygonF points;
  for (int i = 0; i < 10; ++i) {
    const double angle = std::numbers::pi * i / 5;
    points << centre +
                  (i % 2 == 0 ? 1 : 0.45) * radius * QPointF(std::sin(angle), -std::cos(angle));
  }
  return points;
}

}  // namespace

QString style_sheet() {
  using namespace colour;
  QString sheet = kStyleSheet;
  for (const auto& [name, value] : {std::pair("@well", kWell),
                                    {"@canvas", kCanvas},
                                    {"@panel", kPanel},
                                    {"@raised", kRaised},
                                    {"@text", kText},
                                    {"@dim", kDim},
                                    {"@signal", kSignal},
                                    {"@chosen", kSignal.darker(240)}}) {
    sheet.replace(name, value.name());
  }
  return sheet;
}

Segments::Segments(const QStringList& texts) : group_(new QButtonGroup(this)) {
  QBoxLayout* row = make_row(this, 0, 1);
  for (int i = 0; i < texts.size(); ++i) {
    QPushButton* button = make_button(texts[i], {}, "segment");
    button->setProperty("place", i == 0 ? "first" : i + 1 == texts.size() ? "last" : "");
    button->setCheckable(true);
    button->setChecked(i == 0);
    group_->addButton(button, i);
    row->addWidget(button);
  }
  setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
  connect(group_, &QButtonGroup::idToggled, this, [this](int /*id*/, bool down) {
    if (down) changed();
  });
}

int Segments::index() const { return group_->checkedId(); }

void Segments::set_index(int index) {
  if (QAbstractButton* button = group_->button(index)) button->setChecked(true);
}

IconButton::IconButton(Icon icon, const QString& name, int size,
                       const std::function<void()>& pressed)
    : icon_(icon) {
  setObjectName(name);
  setAccessibleName(name);
  setToolTip(plain_tip(name));
  setFixedSize(size, size);
  setFocusPolicy(Qt::TabFocus);
  setAttribute(Qt::WA_Hover);
  connect(this, &QAbstractButton::clicked, this, pressed);
}

void IconButton::show_on(bool on) {
  if (std::exchange(on_, on) != on) update();
}

void IconButton::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  const QPointF centre = QRectF(rect()).center();
  const double unit = width() / 24.0;
  const bool lit = underMouse() || hasFocus();
  if (icon_ == Icon::kStar) {
    const QColor line = on_ || lit ? colour::kTrigger : faded(colour::kDim, 0.55);
    painter.setPen(QPen(line, 1.2, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    if (on_) painter.setBrush(line);
    return painter.drawPolygon(star(centre + QPointF(0, 0.5), 7 * unit));
  }
  painter.setPen(Qt::NoPen);
  painter.setBrush(on_ || lit ? colour::kSignal : colour::kLine);
  painter.drawEllipse(centre, 11.5 * unit, 11.5 * unit);
  painter.setBrush(on_ || lit ? colour::kWell : isEnabled() ? colour::kText : colour::kDim);
  painter.translate(centre);
  painter.scale(unit, unit);
  on_ ? painter.drawRect(QRectF(-3.5, -3.5, 7, 7))
      : painter.drawPolygon(QPolygonF({{-3, -4.8}, {5, 0}, {-3, 4.8}}));
}

WaveformView::WaveformView(int height) {
  setObjectName("waveform");
  setMinimumHeight(height);
}

void WaveformView::show_waveform(Waveform waveform, const QString& caption) {
  waveform_ = std::move(waveform);
  waveform_.thin(4096);
  caption_ = caption;
  setAccessibleDescription(caption);
  update();
}

void WaveformView::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(Qt::NoPen);
  painter.setBrush(colour::kWell);
  painter.drawRoundedRect(rect(), 5, 5);
  painter.setRenderHint(QPainter::Antialiasing, false);
  draw_waveform(painter, rect().adjusted(6, 5, -6, -5), waveform_, colour::kSignal);
  if (caption_.isEmpty()) return;
  painter.setPen(colour::kDim);
  const QRect text = painter.boundingRect(rect().adjusted(0, 3, -7, 0), Qt::AlignRight, caption_);
  painter.fillRect(text.adjusted(-4, -1, 2, 1), faded(colour::kWell, 0.85));
  painter.drawText(text, caption_);
}

QListWidget* make_sidebar(const QString& name, int width) {
  auto* list = new QListWidget;
  list->setObjectName(name);
  list->setProperty("look", "sidebar");
  list->setFixedWidth(width);
  list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  QObject::connect(list->model(), &QAbstractItemModel::rowsInserted, list,
                   [list](const QModelIndex& /*parent*/, int first, int last) {
                     for (int row = first; row <= last; ++row)
                       list->item(row)->setSizeHint({0, kRowHeight});
                   });
  return list;
}

void add_heading(QListWidget* sidebar, const QString& text) {
  sidebar->addItem(text.toUpper());
  QListWidgetItem* item = sidebar->item(sidebar->count() - 1);
  QFont font = sidebar->font();
  font.setPixelSize(10);
  font.setBold(true);
  item->setFont(font);
  item->setFlags(Qt::NoItemFlags);
  item->setForeground(colour::kDim);
  item->setTextAlignment(Qt::AlignLeft | Qt::AlignBottom);
}

QFormLayout* make_form(QWidget* parent) {
  auto* form = new QFormLayout(parent);
  form->setContentsMargins(0, 0, 0, 0);
  form->setHorizontalSpacing(10);
  form->setVerticalSpacing(7);
  return form;
}

void add_row(QFormLayout* form, const QString& label, const QList<QWidget*>& parts, int wide) {
  QLabel* name = make_note(label);
  name->setMinimumWidth(kLabelWidth);
  name->setFixedHeight(label.isEmpty() ? 1 : kRowHeight);
  auto* holder = new QWidget;
  QBoxLayout* row = make_row(holder, 0, 8);
  for (int i = 0; i < parts.size(); ++i) {
    if (parts[i]->accessibleName().isEmpty() && !parts[i]->inherits("QLabel") &&
        !parts[i]->inherits("QAbstractButton"))
      parts[i]->setAccessibleName(label);
    row->addWidget(parts[i], i == wide ? 1 : 0);
  }
  if (wide < 0) row->addStretch();
  form->addRow(name, holder);
}

void show_row(QFormLayout* form, QWidget* part, bool shown) {
  form->setRowVisible(part->parentWidget(), shown);
}

QLineEdit* make_field(const QString& name, const QString& text, int width) {
  auto* field = new QLineEdit(text);
  field->setObjectName(name);
  if (width > 0) field->setFixedWidth(width);
  return field;
}

QScrollArea* make_scroller(QWidget* contents) {
  auto* scroller = new QScrollArea;
  scroller->setWidgetResizable(true);
  scroller->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  scroller->setFocusPolicy(Qt::NoFocus);
  scroller->setWidget(contents);
  return scroller;
}

QLabel* make_note(const QString& text) {
  QLabel* label = make_label(text, "dim");
  label->setWordWrap(false);
  return label;
}

QLabel* make_warning(const QString& text) {
  QLabel* label = make_label(text, "dim");
  label->setStyleSheet("color: " + colour::kTrigger.name());
  return label;
}

QWidget* make_rule() {
  auto* rule = new QWidget;
  rule->setFixedHeight(1);
  rule->setStyleSheet("background: " + colour::kRaised.name());
  return rule;
}

double number_in(const QLineEdit* field, const QString& what, Range range, const QString& unit) {
  QString text = field->text().trimmed().replace(QChar(0x2212), '-').replace(',', '.');
  if (text.endsWith(unit, Qt::CaseInsensitive)) text.chop(unit.size());
  if (unit == "s" && text.endsWith('m')) text = text.chopped(1).trimmed() + "e-3";
  bool is_number = false;
  const double value = text.toDouble(&is_number);
  if (is_number && value >= range.min && value <= range.max) return value;
  throw Error((what + " must be a number from " + qt(describe(range)) + ' ' + unit)
                  .trimmed()
                  .toStdString());
}

std::int64_t whole_number_in(const QLineEdit* field, const QString& what, Range range) {
  const double value = number_in(field, what, range);
  if (value != std::floor(value)) throw Error(what.toStdString() + " must be a whole number");
  return std::llround(value);
}

void show_toast(QWidget* window, const QString& text, const QStringList& warnings,
                const QString& folder) {
  if (window == nullptr) return;
  window = window->window();
  delete window->findChild<QWidget*>("toast");
  auto* toast = new QWidget(window);
  toast->setObjectName("toast");
  toast->setStyleSheet(style_sheet());
  QBoxLayout* words = make_column(nullptr, 0, 4);
  QLabel* headline = make_label(text);
  headline->setWordWrap(true);
  words->addWidget(headline);
  for (const QString& warning : warnings.mid(0, 4)) words->addWidget(make_warning(warning));
  QBoxLayout* row = make_row(toast, 12, 8);
  row->addLayout(words, 1);
  row->addWidget(make_button("Show Folder",
                             [folder] { QDesktopServices::openUrl(QUrl::fromLocalFile(folder)); }));
  row->addWidget(make_button(
      "Dismiss", [toast] { toast->deleteLater(); }, "flat"));
  const int width = std::min(640, window->width() - 32);
  toast->ensurePolished();
  const int height = row->totalHeightForWidth(width);
  toast->setGeometry((window->width() - width) / 2, window->height() - height - 40, width, height);
  toast->show();
  // A warning waits to be read.
  if (warnings.isEmpty()) QTimer::singleShot(8000, toast, &QObject::deleteLater);
}

}  // namespace thrum::editor
