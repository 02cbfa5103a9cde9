#include <QFontDatabase>
#include <QKeyEvent>
#include <QPlainTextEdit>
#include <QScrollBar>
#include <QTextBlock>
#include <algorithm>

#include "base/yaml/edit/tree.h"
#include "editor/session.h"
#include "editor/ui/panels.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

using Change = Session::Change;

class SourceView final : public QPlainTextEdit {
 public:
  explicit SourceView(Session& session) : session_(session) {
    setObjectName("source");
    setAccessibleName("Patch source");
    QFont fixed = QFontDatabase::systemFont(QFontDatabase::FixedFont);
    fixed.setPixelSize(12);
    setFont(fixed);
    setLineWrapMode(NoWrap);
    setUndoRedoEnabled(false);
    setAcceptDrops(false);
    connect(this, &QPlainTextEdit::textChanged, this, [this] { typed(); });
    session.listen([this](Change change) {
      if (change <= Change::kBuilt && isVisible() && !busy_) refresh(change == Change::kSelected);
    });
  }

 protected:
  void showEvent(QShowEvent* event) override {
    QPlainTextEdit::showEvent(event);
    refresh(true);
  }

  // Undo belongs to the document.
  bool event(QEvent* event) override {
    if (event->type() == QEvent::ShortcutOverride) {
      const auto* key = static_cast<QKeyEvent*>(event);
      if (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo)) return false;
    }
    if (event->type() == QEvent::FocusOut) session_.end_gesture();
    return QPlainTextEdit::event(event);
  }

  void keyPressEvent(QKeyEvent* event) override {
    if (event->key() == Qt::Key_Tab) return insertPlainText("  ");
    if (event->key() != Qt::Key_Return) return QPlainTextEdit::keyPressEvent(event);
    const std::string line =
        textCursor().block().text().left(textCursor().positionInBlock()).toStdString();
    session_.end_gesture();
    insertPlainText('\n' + QString(std::min(line.find_first_not_of(' '), line.size()), ' '));
  }

 private:
  // toPlainText() would turn no-break spaces into plain ones.
  std::string text() const {
    return document()->toRawText().replace(QChar::ParagraphSeparator, '\n').toStdString();
  }

  void typed() {
    if (std::exchange(busy_, true)) return;
    session_.replace_text(text());
    busy_ = false;
  }

  int line_of(const std::string& id) const {
    const auto* box = session_.diagram().find(id);
    if (box == nullptr) return 0;
    const std::vector<Yaml>& keys = child(session_.document().root(), section_of(box->role)).keys;
    return std::ranges::find(keys, box->name, &Yaml::text)->line;
  }

  void refresh(bool go_to_selection) {
    if (text() != session_.document().text()) {
      const int scrolled = verticalScrollBar()->value();
      const int position = textCursor().position();
      busy_ = true;
      setPlainText(qt(session_.document().text()));
      busy_ = false;
      QTextCursor cursor = textCursor();
      cursor.setPosition(std::min(position, document()->characterCount() - 1));
      setTextCursor(cursor);
      verticalScrollBar()->setValue(scrolled);
    }
    QList<QTextEdit::ExtraSelection> marks;
    const auto mark = [&](int line, const QColor& tint) {
      const QTextBlock block = document()->findBlockByNumber(std::min(line, blockCount()) - 1);
      if (!block.isValid()) return;
      marks.push_back({QTextCursor(block), {}});
      marks.back().format.setBackground(tint);
      marks.back().format.setProperty(QTextFormat::FullWidthSelection, true);
    };
    for (const std::string& id : session_.selection()) mark(line_of(id), colour::kRaised);
    for (const Fault& fault : session_.faults())
      mark(fault.line > 0 ? fault.line : line_of(fault.box), faded(colour::kFault, 0.25));
    setExtraSelections(marks);
    if (go_to_selection && !marks.isEmpty()) setTextCursor(marks[0].cursor);
  }

  Session& session_;
  bool busy_ = false;  // passing a change one way, so that it does not come back
};

}  // namespace

QWidget* make_source_view(Session& session) { return new SourceView(session); }

}  // namespace thrum::editor
