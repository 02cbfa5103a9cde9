#include "editor/ui/canvas/lettering.h"

#include <QFontMetricsF>
#include <algorithm>

#include "editor/document/layout/shape.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

constexpr int kMinPixels = 8;
constexpr int kMaxPixels = 16;
constexpr int kRowPixels = 11;

struct Token {
  std::size_t offset;
  std::size_t length;
  QColor colour;
  bool is_number;
};

std::vector<Token> tokens_of(const Diagram& diagram, const std::string& formula) {
  std::vector<Token> tokens;
  for (const NumberSpan& number : numbers_in(formula))
    tokens.push_back({number.offset, number.length, colour::kText, true});
  for (const Mention& mention : mentions_in(formula)) {
    const Box* source = diagram.find(mention.name);
    const QColor tint = source ? wire_colour(*source, diagram.is_trigger(mention)) : colour::kText;
    tokens.push_back({mention.offset, mention.text().size(), tint.lighter(112), false});
  }
  std::ranges::sort(tokens, {}, &Token::offset);
  return tokens;
}

QString piece_of(const std::string& text, std::size_t begin, std::size_t end) {
  return QString::fromUtf8(text.data() + begin, end - begin).replace('\n', ' ');
}

// Cuts a line that has been fitted into its tokens and what lies between them.
void split(const Lettering& line, const std::string& formula, std::size_t begin, std::size_t end,
           const std::vector<Token>& tokens, std::vector<Lettering>& pieces) {
  double x = line.rect.left();
  const auto add = [&](std::size_t to, const QColor& colour, std::optional<NumberSpan> number) {
    if (to <= begin) return;
    const QString text = piece_of(formula, std::exchange(begin, to), to);
    const double width = text_width(*line.font, text);
    pieces.push_back(
        {text, line.font, {x, line.rect.top(), width, line.rect.height()}, colour, number});
    x += width;
  };
  for (const Token& token : tokens) {
    if (token.offset < begin || token.offset + token.length > end) continue;
    add(token.offset, colour::kDim, {});
    add(token.offset + token.length, token.colour,
        token.is_number ? std::optional(NumberSpan{token.offset, token.length}) : std::nullopt);
  }
  add(end, colour::kDim, {});
}

}  // namespace

const QFont& canvas_font(int pixels, bool bold) {
  // Never destroyed, since a font must not outlive the application.
  static const auto& fonts = *[] {
    auto* all = new std::vector<QFont>(2 * (kMaxPixels + 1));
    for (int i = 2 * kMinPixels; i < std::ssize(*all); ++i) {
      (*all)[i].setPixelSize(i / 2);
      (*all)[i].setBold(i % 2 == 1);
      (*all)[i].setHintingPreference(QFont::PreferVerticalHinting);
    }
    return all;
  }();
  return fonts[2 * std::clamp(pixels, kMinPixels, kMaxPixels) + (bold ? 1 : 0)];
}

double text_width(const QFont& font, const QString& text) {
  return QFontMetricsF(font).horizontalAdvance(text);
}

Lettering fitted(const QString& text, const QRectF& room, int pixels, bool bold,
                 const QColor& colour, Qt::Alignment side, int least_pixels) {
  Lettering line{text.left(200), &canvas_font(pixels, bold), room, colour};
  double width = text_width(*line.font, line.text);
  if (width > room.width() && pixels > least_pixels) {
    line.font = &canvas_font(std::max<int>(least_pixels, pixels * room.width() / width), bold);
    width = text_width(*line.font, line.text);
  }
  if (width > room.width() + 1) {
    line.text = QFontMetricsF(*line.font).elidedText(line.text, Qt::ElideRight, room.width());
    width = text_width(*line.font, line.text);
  }
  side == Qt::AlignLeft ? line.rect.setWidth(width) : line.rect.setLeft(room.right() - width);
  return line;
}

std::vector<Lettering> letter_row(const Diagram& diagram, const Box& box, int row) {
  const Box::Row& shown = box.rows[row];
  const Param& param = box.type.params[shown.param];
  const bool is_output = box.role == Box::Role::kOutput;
  const QRectF whole(kBoxPadding, (is_output ? 28 : row_offset(box, row).y) - kLineHeight / 2,
                     size_of(box).x - 2 * kBoxPadding, kLineHeight);
  std::vector<Lettering> pieces;
  QRectF room = whole;
  if (!is_output) {
    const double most = shown.value.empty() ? whole.width() : 0.68 * whole.width();
    pieces.push_back(fitted(qt(label_of(box, row)), {whole.topLeft(), QSizeF(most, kLineHeight)},
                            kRowPixels, false, colour::kDim));
    room.setLeft(pieces[0].rect.right() + 7);
  }
  const bool is_formula = param.kind <= Param::Kind::kInteger || shown.index >= 0;
  const std::vector<Token> tokens =
      is_formula ? tokens_of(diagram, shown.value) : std::vector<Token>{};
  for (std::size_t i = 0, begin = 0; i <= shown.breaks.size(); ++i) {
    const std::size_t next = i < shown.breaks.size() ? shown.breaks[i] : shown.value.size();
    const std::size_t end = next > begin && shown.value[next - 1] == ' ' ? next - 1 : next;
    const QString text = piece_of(shown.value, begin, end);
    const Lettering line = fitted(text, room, kRowPixels, false, colour::kText,
                                  is_output ? Qt::AlignLeft : Qt::AlignRight);
    if (tokens.empty() || line.text != text) {
      pieces.push_back(line);
    } else {
      split(line, shown.value, begin, end, tokens, pieces);
    }
    room = whole.translated(0, (i + 1) * kLineHeight);
    begin = next;
  }
  return pieces;
}

QColor wire_colour(const Box& source, bool is_trigger) {
  if (is_trigger) return colour::kTrigger;
  return source.gives_sound() ? colour::kSignal : colour::kControl;
}

}  // namespace thrum::editor
