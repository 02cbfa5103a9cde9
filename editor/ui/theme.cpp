#include "editor/ui/theme.h"

#include <QApplication>
#include <QBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPainter>
#include <QPainterPath>
#include <QProxyStyle>
#include <QPushButton>
#include <QSlider>
#include <QStyleOption>
#include <QWheelEvent>
#include <cmath>
#include <map>

namespace thrum::editor {
namespace {

constexpr int kSliderSteps = 1000;

constexpr const char* kStyleSheet = R"(
QToolTip { background: @raised; color: @text; border: 1px solid @line; padding: 5px; }
#top_bar { border-bottom: 1px solid @well; }
#play_view, #cards, #cards_page { background: @canvas; }
QWidget[look="panel"] { background: @panel; border: 1px solid @raised; border-radius: 8px; }
QMenuBar { background: transparent; padding: 2px; }
QMenuBar::item { padding: 4px 9px; border-radius: 4px; }
QMenuBar::item:selected, QMenu::item:selected { background: @line; }
QMenu { background: @raised; border: 1px solid @line; padding: 4px; }
QMenu::item { padding: 5px 22px 5px 14px; border-radius: 3px; }
QMenu::item:disabled, QPushButton:disabled { color: #666e7e; }
QMenu::separator { height: 1px; background: @line; margin: 4px 6px; }
QStatusBar { border-top: 1px solid @well; }
QStatusBar::item { border: none; }
QSplitter::handle { background: @well; }
QScrollArea, QTreeView, QListView, QPlainTextEdit { border: none; }
QTreeView, QListView { background: transparent; outline: none; }
QTreeView::item { padding: 3px 0; }
QTreeView::item:selected, QListView::item:selected { background: @line; color: @text; }
QTableView { background: @well; border: none; gridline-color: @panel; }
QHeaderView::section, QTableCornerButton::section {
  background: @panel; color: @dim; border: none; padding: 2px 4px; }
QLineEdit { background: @well; border: 1px solid @well; border-radius: 4px; padding: 3px 4px; }
QLineEdit[look="value"] { background: transparent; border-color: transparent; font-size: 13px; padding: 1px; }
QLineEdit[look="value"][roomy="true"] { font-size: 16px; }
QLineEdit[look="value"]:hover, QLineEdit[look="value"]:focus { background: @well; }
QLineEdit:focus, QLineEdit[look="value"]:focus { border-color: @signal; }
QPushButton { background: @raised; border: 1px solid @line; border-radius: 4px; padding: 4px 12px; }
QPushButton:hover { border-color: @dim; }
QPushButton:checked, QPushButton:pressed { background: @line; border-color: @signal; }
QPushButton[look="primary"] { background: @signal; border-color: @signal; color: @well; font-weight: bold; }
QPushButton[look="primary"]:hover { background: #6bd8d0; }
QPushButton[look="primary"]:pressed { background: #3aa9a2; }
QPushButton[look="first"], QPushButton[look="last"] { color: @dim; padding: 4px 13px; }
QPushButton[look="first"] { border-top-right-radius: 0; border-bottom-right-radius: 0; }
QPushButton[look="last"] { border-top-left-radius: 0; border-bottom-left-radius: 0; }
QPushButton[look="first"]:checked, QPushButton[look="last"]:checked { color: @signal; background: #23393d; }
QPushButton[look="accent"] { color: @signal; background: #21393d; border-color: #35787a; border-radius: 6px; font-size: 14px; font-weight: bold; }
QPushButton[look="accent"]:hover { border-color: @signal; }
QPushButton[look="accent"]:pressed { background: @signal; color: @well; }
QPushButton[look="accent"]:disabled { color: #666e7e; background: @raised; border-color: @line; }
QPushButton[look="solo"] { color: @probe; }
QPushButton[look="solo"]:checked { background: @probe; border-color: @probe; color: @well; }
QPushButton[look="primary"]:disabled { background: @line; border-color: @line; }
QPushButton[look="flat"] { background: transparent; border-color: transparent; color: @dim; padding: 3px 6px; }
QPushButton[look="flat"]:disabled { color: #4d5463; }
QPushButton[look="flat"]:hover { background: @raised; color: @text; }
QPushButton[look="pad"] { color: @trigger; border-color: #6b5630; background: #332d22; padding: 6px 20px; font-weight: bold; }
QPushButton[look="pad"]:pressed { background: @trigger; color: @well; }
QPushButton[look="card"] { background: @panel; border-color: @raised; border-radius: 7px; }
QPushButton[look="card"]:hover, QPushButton[look="card"]:focus { border-color: @signal; }
QLabel[look="dim"] { color: @dim; }
QLabel[look="heading"] { color: @dim; font-size: 11px; font-weight: bold; }
QLabel[look="title"] { font-size: 16px; font-weight: bold; }
QLabel[look="fault"] { color: #ffc4c4; background: #45262b; border-radius: 4px; padding: 6px; }
QSlider { min-height: 18px; }
QSlider::groove:horizontal { height: 4px; background: @line; border-radius: 2px; }
QSlider::sub-page:horizontal { background: @signal; border-radius: 2px; }
QSlider::handle:horizontal { background: @text; width: 12px; margin: -4px 0; border-radius: 6px; }
QSlider::handle:horizontal:focus { background: @signal; }
QScrollBar { background: transparent; width: 10px; height: 10px; }
QScrollBar::handle { background: @line; border-radius: 3px; margin: 2px; min-width: 6px; min-height: 24px; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: none; }
QProgressBar { background: @well; border: none; border-radius: 3px; max-height: 6px; }
QProgressBar::chunk { background: @signal; border-radius: 3px; }
)";

class Style final : public QProxyStyle {
 public:
  Style() : QProxyStyle("Fusion") {}

  int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                QStyleHintReturn* data) const override {
    if (hint == SH_Slider_AbsoluteSetButtons) return Qt::LeftButton;
    if (hint == SH_ComboBox_AllowWheelScrolling || hint == SH_DialogButtonBox_ButtonsHaveIcons ||
        hint == SH_ComboBox_Popup)
      return 0;
    return QProxyStyle::styleHint(hint, option, widget, data);
  }

  void drawComplexControl(ComplexControl control, const QStyleOptionComplex* option,
                          QPainter* painter, const QWidget* widget) const override {
    if (control != CC_ComboBox)
      return QProxyStyle::drawComplexControl(control, option, painter, widget);
    const QRectF box = QRectF(option->rect).adjusted(0.5, 0.5, -0.5, -0.5);
    const QPointF tip(box.right() - 12, box.center().y() + 2);
    painter->save();
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setPen(option->state.testFlag(State_HasFocus) ? colour::kSignal : colour::kLine);
    painter->setBrush(colour::kRaised);
    painter->drawRoundedRect(box, 4, 4);
    painter->setPen(QPen(colour::kDim, 1.4));
    painter->drawPolyline(QPolygonF({tip + QPointF(-4, -4), tip, tip + QPointF(4, -4)}));
    painter->restore();
  }

  // Fusion's outline of a check box is lost on a dark ground.
  void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                     const QWidget* widget) const override {
    QProxyStyle::drawPrimitive(element, option, painter, widget);
    if (element != PE_IndicatorCheckBox) return;
    painter->save();
    painter->setPen(faded(colour::kDim, 0.6));
    painter->drawRect(option->rect.adjusted(0, 0, -1, -1));
    painter->restore();
  }
};

class Slider final : public QSlider {
 public:
  Slider() : QSlider(Qt::Horizontal) {}

 protected:
  void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

// As packaging/thrum.svg, which Qt could read only with another plug-in.
QPixmap logo() {
  QPixmap picture(128, 128);
  picture.fill(Qt::transparent);
  QPainter painter(&picture);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(Qt::NoPen);
  painter.setBrush(QColor(0x1f, 0x26, 0x30));
  painter.scale(2, 2);
  painter.drawRoundedRect(2, 2, 60, 60, 12, 12);
  QPainterPath wave({10, 32});
  for (const auto& [swing, width] :
       {std::pair(-42, 8), {32, 8}, {-22, 7}, {14, 7}, {-8, 7}, {4, 7}}) {
    wave.quadTo(wave.currentPosition() + QPointF(4, swing),
                wave.currentPosition() + QPointF(width, 0));
  }
  painter.strokePath(wave, QPen(colour::kTrigger, 3.5, Qt::SolidLine, Qt::RoundCap));
  return picture;
}

QBoxLayout* make_box(QBoxLayout::Direction direction, QWidget* parent, int margin, int spacing) {
  auto* layout = new QBoxLayout(direction, parent);
  layout->setContentsMargins(margin, margin, margin, margin);
  layout->setSpacing(spacing);
  return layout;
}

}  // namespace

void apply_theme() {
  using namespace colour;
  QApplication::setStyle(new Style);
  QPalette palette(kText, kRaised, kLine, kWell, kLine, kText, kText, kWell, kPanel);
  palette.setColor(QPalette::Highlight, QColor(0x2c, 0x6f, 0x70));
  palette.setColor(QPalette::HighlightedText, kText);
  palette.setColor(QPalette::PlaceholderText, kDim.darker(115));
  for (const auto role : {QPalette::Text, QPalette::ButtonText, QPalette::WindowText}) {
    palette.setColor(QPalette::Disabled, role, kDim.darker(140));
  }
  QApplication::setPalette(palette);
  QFont font = QApplication::font();
  font.setPixelSize(12);
  QApplication::setFont(font);
  QApplication::setWindowIcon(logo());
  QString sheet = kStyleSheet;
  for (const auto& [name, value] : {std::pair("@well", kWell),
                                    {"@canvas", kCanvas},
                                    {"@probe", kProbe},
                                    {"@panel", kPanel},
                                    {"@raised", kRaised},
                                    {"@line", kLine},
                                    {"@text", kText},
                                    {"@dim", kDim},
                                    {"@signal", kSignal},
                                    {"@trigger", kTrigger}}) {
    sheet.replace(name, value.name());
  }
  qApp->setStyleSheet(sheet);
}

QColor category_colour(const std::string& category) {
  static const std::map<std::string, int> kHues{
      {"sources", 140}, {"filters", 205}, {"control", 250}, {"impact", 18},
      {"effects", 315}, {"texture", 80},  {"neural", 345},  {"patches", 175}};
  if (category.empty() || category == "inputs" || category == "outputs") return colour::kDim;
  const auto found = kHues.find(category);
  const int hue = found != kHues.end() ? found->second : qChecksum(QByteArrayView(category)) % 360;
  return QColor::fromHsl(hue, 140, hue > 225 && hue < 290 ? 180 : 160);
}

QColor faded(QColor colour, double opacity) {
  colour.setAlphaF(opacity);
  return colour;
}

QString sentence(const std::string& text) {
  const QString all = qt(text);
  return all.left(1).toUpper() + all.mid(1);
}

QString plain_tip(const QString& text) {
  return text.isEmpty() ? text
                        : "<p style='white-space: pre-wrap'>" + text.toHtmlEscaped() + "</p>";
}

QString plain_caption(QString text) { return text.replace('&', "&&"); }

QLabel* make_label(const QString& text, const char* look) {
  auto* label = new QLabel;
  label->setTextFormat(Qt::PlainText);
  label->setText(text);
  label->setProperty("look", look);
  const std::string_view kind = look;
  label->setWordWrap(kind == "dim" || kind == "title" || kind == "fault");
  return label;
}

QPushButton* make_button(const QString& text, const std::function<void()>& pressed,
                         const char* look) {
  auto* button = new QPushButton(plain_caption(text));
  button->setObjectName(text);
  button->setProperty("look", look);
  button->setFocusPolicy(Qt::TabFocus);
  button->setAutoDefault(false);
  if (pressed) QObject::connect(button, &QPushButton::clicked, button, pressed);
  return button;
}

QLineEdit* make_line_edit(const std::function<void(const std::string&)>& entered) {
  auto* edit = new QLineEdit;
  edit->setMaxLength(1 << 24);
  QObject::connect(edit, &QLineEdit::editingFinished, edit, [edit, entered] {
    if (!edit->isModified()) return;
    edit->setModified(false);
    entered(edit->text().toStdString());
  });
  // So that Space and Undo reach the patch again.
  QObject::connect(edit, &QLineEdit::returnPressed, edit, &QWidget::clearFocus,
                   Qt::QueuedConnection);
  return edit;
}

void show_text(QLineEdit* edit, const std::string& text) {
  if (edit->isModified() || edit->text() == qt(text)) return;
  edit->setText(qt(text));
  edit->setCursorPosition(0);
}

QSlider* make_slider(const std::function<void(double)>& moved,
                     const std::function<void()>& released) {
  auto* slider = new Slider;
  slider->setRange(0, kSliderSteps);
  slider->setSingleStep(kSliderSteps / 100);
  slider->setPageStep(kSliderSteps / 10);
  QObject::connect(slider, &QSlider::valueChanged, slider,
                   [moved](int value) { moved(1.0 * value / kSliderSteps); });
  if (released) QObject::connect(slider, &QSlider::sliderReleased, slider, released);
  return slider;
}

void show_position(QSlider* slider, double position) {
  if (slider->isSliderDown()) return;
  const QSignalBlocker quiet(slider);
  slider->setValue(std::lround(position * kSliderSteps));
}

QBoxLayout* make_row(QWidget* parent, int margin, int spacing) {
  return make_box(QBoxLayout::LeftToRight, parent, margin, spacing);
}

QBoxLayout* make_column(QWidget* parent, int margin, int spacing) {
  return make_box(QBoxLayout::TopToBottom, parent, margin, spacing);
}

}  // namespace thrum::editor
