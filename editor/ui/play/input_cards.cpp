// Each input's card holds its knob or pad, its value, and the switches for its lock, range, curve
// and MIDI control.
#include <QAbstractButton>
#include <QComboBox>
#include <QContextMenuEvent>
#include <QLabel>
#include <QLayout>
#include <QLineEdit>
#include <QMenu>
#include <QPainter>
#include <QScrollArea>
#include <QScrollBar>
#include <QStyle>

#include "editor/ui/play/icons.h"
#include "editor/ui/play/instrument.h"
#include "editor/ui/play/parts.h"

namespace thrum::editor {
namespace {

using Type = Input::Type;

constexpr QSize kSmallestCard(112, 146);
constexpr int kGap = 8;
constexpr int kLargestKnob = 148;

class Card final : public QWidget {
 public:
  Card(Instrument& instrument, Input input, QWidget* parent)
      : QWidget(parent), instrument_(instrument), input_(std::move(input)) {
    setObjectName("card " + qt(input_.name));
    setToolTip(plain_tip(qt(input_.about)));
    face_ = holds_value(input_) ? make_knob(instrument, input_) : make_pad(instrument, input_);
    text_->setObjectName("value");
    text_->setProperty("look", "value");
    text_->setAlignment(Qt::AlignCenter);
    text_->setAccessibleName(qt(input_.name));
    text_->setToolTip("Type a value, or a range such as “1 to 2”");
    text_->setPlaceholderText(
        holds_value(input_)
            ? ""
            : "Velocity " + qt(spell_number(input_.default_value > 0 ? input_.default_value : 1)));
    for (const std::string& option : input_.options) options_->addItem(qt(option));
    options_->setAccessibleName(qt(input_.name));
    connect(options_, &QComboBox::activated, this, [this](int index) {
      instrument_.set({{input_.name, index}});
    });
    for (QWidget* part :
         std::initializer_list<QWidget*>{face_, text_, options_, lock_, range_, curve_, midi_})
      part->setParent(this);
    lock_->setVisible(holds_value(input_));
    curve_->setVisible(holds_value(input_));
  }

  void refresh() {
    const Controls& controls = instrument_.controls();
    const std::optional<RandomRange> range = controls.range(input_);
    const bool shows_options = input_.type == Type::kChoice && !range;
    options_->setVisible(shows_options);
    options_->setCurrentIndex(std::lround(controls.value(input_)));
    text_->setVisible(!shows_options);
    std::string text = holds_value(input_) ? spell_input(input_, controls.value(input_)) : "";
    if (range) text = spell_input(input_, range->low);
    if (range && range->high != range->low) text += " to " + spell_input(input_, range->high);
    show_text(text_, text);
    lock_->setChecked(instrument_.locked(input_));
    range_->setChecked(range.has_value());
    curve_->setChecked(controls.curve(input_).has_value());
    midi_->setChecked(learning() || midi_number());
    update();
  }

 protected:
  void resizeEvent(QResizeEvent* /*event*/) override {
    const bool roomy = height() >= 230;
    const int top = roomy ? 38 : 24;
    const int buttons_top = height() - (roomy ? 34 : 27);
    const int about_height = roomy ? 48 : 0;
    const int field_height = roomy ? 27 : 23;
    const int room = buttons_top - top - about_height - field_height - 2;
    const int face = std::min({room, width() - 16, kLargestKnob});
    face_->setGeometry(8, top + (room - face) / 2, width() - 16, face);
    const int field = std::min(width() - 12, 180);
    for (QWidget* part : std::initializer_list<QWidget*>{text_, options_})
      part->setGeometry((width() - field) / 2, face_->geometry().bottom() + 2, field, field_height);
    text_->setProperty("roomy", roomy && holds_value(input_) && width() >= 150);
    text_->style()->polish(text_);
    about_ = QRect(10, text_->geometry().bottom() + 4, width() - 20, about_height);
    const QList<QWidget*> buttons = holds_value(input_)
                                        ? QList<QWidget*>{lock_, range_, curve_, midi_}
                                        : QList<QWidget*>{range_, midi_};
    const int pitch = roomy ? 30 : 26;
    for (int i = 0; i < buttons.size(); ++i)
      buttons[i]->move((width() - pitch * buttons.size() + pitch - 24) / 2 + pitch * i,
                       buttons_top);
  }

  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setBrush(colour::kPanel);
    painter.setPen(learning() ? colour::kProbe
                   : instrument_.shown_curve() != nullptr &&
                           instrument_.shown_curve()->name == input_.name
                       ? colour::kControl
                       : colour::kRaised);
    painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 8, 8);

    const bool roomy = !about_.isEmpty();
    QFont letters = font();
    letters.setPixelSize(11);
    painter.setFont(letters);
    painter.setPen(colour::kDim);
    const int lines = about_.height() / painter.fontMetrics().lineSpacing();
    if (roomy) {
      painter.drawText(about_, Qt::AlignHCenter | Qt::TextWordWrap,
                       painter.fontMetrics().elidedText(qt(input_.about), Qt::ElideRight,
                                                        lines * (about_.width() - 22)));
    }
    if (midi_number()) {
      letters.setPixelSize(9);
      painter.setFont(letters);
      painter.setPen(colour::kProbe);
      painter.drawText(QRect(0, roomy ? 30 : 21, width() - 7, 12), Qt::AlignRight,
                       QString(input_.note ? "Note %1" : "CC %1").arg(*midi_number()));
    }
    letters.setPixelSize(roomy ? 14 : 12);
    letters.setBold(true);
    painter.setFont(letters);
    painter.setPen(colour::kText);
    painter.drawText(
        QRect(0, roomy ? 12 : 5, width(), 20), Qt::AlignCenter,
        painter.fontMetrics().elidedText(display_name(input_), Qt::ElideRight, width() - 12));
  }

  void contextMenuEvent(QContextMenuEvent* event) override {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction("Reset", this, [this] {
      instrument_.vary([&](Controls& next) {
        next.clear_variation(input_);
        next.moved.erase(input_.name);
      });
    });
    menu->addAction("Forget MIDI Control", this, [this] { instrument_.forget_midi(input_); })
        ->setEnabled(midi_number().has_value());
    menu->popup(event->globalPos());
  }

 private:
  bool learning() const { return instrument_.learning() == input_.name; }
  std::optional<int> midi_number() const { return input_.note ? input_.note : input_.cc; }

  Instrument& instrument_;
  const Input input_;
  QRect about_;
  QWidget* face_ = nullptr;
  QLineEdit* text_ =
      make_line_edit([this](const std::string& text) { instrument_.type(input_, text); });
  QComboBox* options_ = new QComboBox;
  QAbstractButton* lock_ = make_icon_button(
      Icon::kLock, "lock", "Lock. Mutate leaves it alone.",
      [this] { instrument_.toggle_lock(input_); }, colour::kText);
  QAbstractButton* range_ = make_icon_button(
      Icon::kDice, "range",
      "Random range. Each hit draws a value from it; drag its ends, or type them.",
      [this] { instrument_.toggle_range(input_); }, colour::kTrigger);
  QAbstractButton* curve_ = make_icon_button(
      Icon::kCurve, "curve", "Curve. Draw or record how it moves over time.",
      [this] { instrument_.toggle_curve(input_); }, colour::kControl);
  QAbstractButton* midi_ = make_icon_button(
      Icon::kMidi, "learn", "MIDI learn. Ties it to the next knob or key that you touch.",
      [this] { instrument_.toggle_learning(input_); }, colour::kProbe);
};

class Cards final : public QScrollArea {
 public:
  explicit Cards(Instrument& instrument) : instrument_(instrument) {
    setObjectName("cards");
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setMinimumSize(kSmallestCard + QSize(12, 0));
    setFocusPolicy(Qt::NoFocus);
    instrument.listen([this] { refresh(); });
  }

 protected:
  void resizeEvent(QResizeEvent* event) override {
    arrange();
    QScrollArea::resizeEvent(event);
  }
  void showEvent(QShowEvent* /*event*/) override { refresh(); }

 private:
  void refresh() {
    if (!isVisible()) return;
    const std::vector<Input>& inputs = instrument_.session().inputs();
    const std::string signature = signature_of(inputs);
    if (std::exchange(signature_, signature) != signature) rebuild(inputs);
    for (Card* card : cards_) card->refresh();
  }

  void rebuild(const std::vector<Input>& inputs) {
    // One of its buttons may be the caller.
    if (QWidget* old = takeWidget()) old->deleteLater();
    cards_.clear();
    auto* page = new QWidget;
    if (std::ranges::any_of(inputs, [](const Input& input) { return input.type != Type::kAudio; }))
      page->setObjectName("cards_page");
    for (const bool pads : {true, false}) {
      for (const Input& input : inputs) {
        if (pads ? input.type == Type::kTrigger : holds_value(input))
          cards_ << new Card(instrument_, input, page);
      }
    }
    if (cards_.isEmpty()) {
      QLabel* hint = make_label(
          "Nothing to turn yet.\nPress G for the graph, and choose Expose as Input in a "
          "parameter's "
          "⋯ menu.",
          "dim");
      hint->setAlignment(Qt::AlignCenter);
      make_panel_head(page, "");
      page->layout()->addWidget(hint);
    }
    setWidget(page);

    arrange();
  }

  // In the number of rows that gives the largest knobs.
  void arrange() {
    if (widget() == nullptr) return;
    const int count = cards_.size();
    const auto cell = [&](int rows, int room) {
      const int columns = (count + rows - 1) / rows;
      return QSize((room + kGap) / columns - kGap,
                   std::max(kSmallestCard.height(), (height() + kGap) / rows - kGap));
    };
    const auto worth = [&](int rows) {
      const QSize size = cell(rows, width() - 12);
      if (size.width() < kSmallestCard.width()) return -2;
      if (rows * (size.height() + kGap) - kGap > height()) return -1;
      return std::min(size.width() - 16, size.height() - 76);
    };
    if (count == 0) return widget()->resize(size());
    int rows = 1;
    for (int more = 2; more <= count; ++more) {
      if (worth(more) > worth(rows)) rows = more;
    }
    const int total = std::max(height(), rows * (kSmallestCard.height() + kGap) - kGap);
    const int room = width() - (total > height() ? verticalScrollBar()->sizeHint().width() : 0);
    const int columns = (count + rows - 1) / rows;
    const auto edge = [](int index, int parts, int length) {
      return index * (length + kGap) / parts;
    };
    for (int i = 0; i < count; ++i) {
      const QPoint corner(edge(i % columns, columns, room), edge(i / columns, rows, total));
      cards_[i]->setGeometry(corner.x(), corner.y(),
                             edge(i % columns + 1, columns, room) - kGap - corner.x(),
                             edge(i / columns + 1, rows, total) - kGap - corner.y());
    }
    widget()->resize(room, total);
  }

  Instrument& instrument_;
  QList<Card*> cards_;
  std::optional<std::string> signature_;
};

}  // namespace

QWidget* make_input_cards(Instrument& instrument) { return new Cards(instrument); }

}  // namespace thrum::editor
