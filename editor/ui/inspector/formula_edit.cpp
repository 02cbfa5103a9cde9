#include "editor/ui/inspector/formula_edit.h"

#include <QAbstractTextDocumentLayout>
#include <QKeyEvent>
#include <algorithm>

#include "editor/document/scale.h"
#include "editor/ui/canvas/lettering.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

// The position in a text widget of a formula's byte.
int position_of(const std::string& formula, std::size_t offset) {
  return QString::fromUtf8(formula.data(), offset).size();
}

}  // namespace

FormulaEdit::FormulaEdit(Session& session, Slot slot, Param param)
    : session_(session), slot_(std::move(slot)), param_(std::move(param)) {
  setObjectName("formula");
  setAcceptRichText(false);
  setAcceptDrops(false);
  setTabChangesFocus(true);
  // A press on a number must not start typing.
  setFocusPolicy(Qt::TabFocus);
  setContextMenuPolicy(Qt::NoContextMenu);
  setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  setStyleSheet(QString("QTextEdit { background: %1; border: 1px solid %1; border-radius: 4px; } "
                        "QTextEdit:focus { border-color: %2; }")
                    .arg(colour::kWell.name(), colour::kSignal.name()));
  viewport()->setMouseTracking(true);
  connect(document()->documentLayout(), &QAbstractTextDocumentLayout::documentSizeChanged, this,
          [this](QSizeF size) { setFixedHeight(std::clamp<int>(size.height() + 2, 24, 4000)); });
  connect(this, &QTextEdit::textChanged, this, [this] { colour_tokens(); });
}

void FormulaEdit::show_formula(const std::string& formula) {
  formula_ = formula;
  if (document()->isModified() || toPlainText() == qt(formula)) return;
  setPlainText(qt(formula));
  document()->setModified(false);
}

void FormulaEdit::colour_tokens() {
  const std::string text = toPlainText().toStdString();
  QList<ExtraSelection> tokens;
  const auto add = [&](std::size_t offset, std::size_t length) -> QTextCharFormat& {
    QTextCursor cursor(document());
    cursor.setPosition(position_of(text, offset));
    cursor.setPosition(position_of(text, offset + length), QTextCursor::KeepAnchor);
    return tokens.emplace_back(ExtraSelection{cursor, {}}).format;
  };
  for (const NumberSpan& number : numbers_in(text))
    add(number.offset, number.length).setBackground(colour::kRaised.lighter(115));
  for (const Mention& mention : mentions_in(text)) {
    if (const auto* source = session_.diagram().find(mention.name)) {
      add(mention.offset, mention.text().size())
          .setForeground(wire_colour(*source, session_.diagram().is_trigger(mention)).lighter(112));
    }
  }
  setExtraSelections(tokens);
}

std::optional<NumberSpan> FormulaEdit::number_at(QPoint pixel) const {
  if (hasFocus() || document()->isModified()) return {};
  const QTextCursor cursor = cursorForPosition(pixel);
  if (std::abs(cursorRect(cursor).center().x() - pixel.x()) > 8) return {};
  for (const NumberSpan& number : numbers_in(formula_)) {
    if (cursor.position() >= position_of(formula_, number.offset) &&
        cursor.position() <= position_of(formula_, number.offset + number.length))
      return number;
  }
  return {};
}

void FormulaEdit::mousePressEvent(QMouseEvent* event) {
  if (event->button() != Qt::LeftButton) return event->ignore();
  if (const std::optional<NumberSpan> number = number_at(event->pos())) {
    drag_ = {*number, formula_, event->pos()};
    return;
  }
  setFocus();
  QTextEdit::mousePressEvent(event);
}

void FormulaEdit::mouseMoveEvent(QMouseEvent* event) {
  if (!drag_) {
    QTextEdit::mouseMoveEvent(event);
    return viewport()->setCursor(number_at(event->pos()) ? Qt::SizeHorCursor : Qt::IBeamCursor);
  }
  const QPoint step = event->pos() - drag_->last;
  if (!drag_->moved && step.manhattanLength() < 4) return;
  drag_->moved = true;
  drag_->last = event->pos();
  drag_->travel +=
      (step.x() - step.y()) * (event->modifiers().testFlag(Qt::ShiftModifier) ? 0.1 : 1);
  session_.set_value(
      slot_, with_number_dragged(param_, drag_->formula, drag_->number, drag_->travel), true);
}

// A click on a number selects it, to be typed over.
void FormulaEdit::mouseReleaseEvent(QMouseEvent* event) {
  const std::optional<Drag> drag = std::exchange(drag_, {});
  if (!drag) return QTextEdit::mouseReleaseEvent(event);
  if (drag->moved) return session_.end_gesture();
  QTextCursor cursor(document());
  cursor.setPosition(position_of(drag->formula, drag->number.offset));
  cursor.setPosition(position_of(drag->formula, drag->number.offset + drag->number.length),
                     QTextCursor::KeepAnchor);
  setFocus();
  setTextCursor(cursor);
}

bool FormulaEdit::event(QEvent* event) {
  if (event->type() != QEvent::ShortcutOverride ||
      static_cast<QKeyEvent*>(event)->key() != Qt::Key_Escape)
    return QTextEdit::event(event);
  event->accept();
  return true;
}

void FormulaEdit::keyPressEvent(QKeyEvent* event) {
  const int key = event->key();
  if (key != Qt::Key_Return && key != Qt::Key_Enter && key != Qt::Key_Escape)
    return QTextEdit::keyPressEvent(event);
  if (key == Qt::Key_Escape) {
    document()->setModified(false);
    show_formula(formula_);
  }
  clearFocus();
}

void FormulaEdit::focusOutEvent(QFocusEvent* event) {
  QTextEdit::focusOutEvent(event);
  if (!document()->isModified()) return;
  document()->setModified(false);
  session_.set_value(slot_, toPlainText().simplified().toStdString());
}

void FormulaEdit::wheelEvent(QWheelEvent* event) { event->ignore(); }

}  // namespace thrum::editor
