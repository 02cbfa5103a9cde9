// Tables as pictures: modes on a spectrum, and the points of a curve.
#include <algorithm>
#include <cmath>

#include "base/yaml/edit/tree.h"
#include "editor/document/edits.h"
#include "editor/document/scale.h"
#include "editor/ui/inspector/picture.h"

namespace thrum::editor {
namespace {

class TablePicture : public Picture {
 public:
  TablePicture(Session& session, Slot slot, Param param, std::function<void(int)> picked,
               const QString& help)
      : Picture(session, 150, help),
        slot_(std::move(slot)),
        param_(std::move(param)),
        picked_(std::move(picked)) {}

 protected:
  using Cells = std::vector<std::pair<int, double>>;

  void read_rows() {
    rows_.clear();
    for (const Yaml& row :
         value_of(session_.document().root(), session_.diagram().at(slot_.box), slot_.param)
             .items) {
      std::vector<double>& cells = rows_.emplace_back();
      for (int c = 0; c < std::ssize(param_.columns); ++c) {
        cells.push_back(
            constant_value(cell_of(param_, row, c).text).value_or(param_.columns[c].default_value));
      }
    }
  }

  std::vector<Yaml>& rows_in(Draft& draft) const {
    Yaml& table = draft.value(draft.diagram()->at(slot_.box), slot_.param);
    table.kind = Yaml::Kind::kList;
    table.text.clear();
    return table.items;
  }

  Yaml new_row(const Cells& cells) const {
    Yaml row = map_of();
    for (const auto& [c, value] : cells)
      entry(row, param_.columns[c].name) = scalar(spell_value(param_.columns[c], value, 4));
    return row;
  }

  void set(int row, const std::vector<std::pair<int, std::string>>& cells) {
    session_.edit(
        "Drag " + slot_.param,
        [&](Draft& draft) {
          for (const auto& [column, text] : cells)
            set_cell(draft, {slot_.box, slot_.param, row}, column, text);
        },
        kDragging);
  }

  std::pair<int, std::string> cell(int column, double value) const {
    return {column, spell_value(param_.columns[column], value, 4)};
  }

  void take(int handle) override { picked_(handle); }

  void remove(int handle) override {
    if (rows_.size() == 1) return;
    session_.edit("Remove a row", [&](Draft& draft) {
      std::vector<Yaml>& rows = rows_in(draft);
      rows.erase(rows.begin() + handle);
    });
  }

  const Slot slot_;
  const Param param_;
  std::vector<std::vector<double>> rows_;

 private:
  std::function<void(int)> picked_;
};

int column_in(const Param& table, Unit unit) {
  const auto found = std::ranges::find(table.columns, unit, &Param::unit);
  return found != table.columns.end() ? found - table.columns.begin() : -1;
}

class Spectrum final : public TablePicture {
 public:
  Spectrum(Session& session, const Slot& slot, const Param& param, std::function<void(int)> picked)
      : TablePicture(session, slot, param, std::move(picked),
                     "Drag a mode to set its frequency and gain, or with Shift its decay: brighter "
                     "rings longer. Double-click adds or removes one."),
        freq_(column_in(param, Unit::kHertz)),
        gain_(column_in(param, Unit::kGain)),
        decay_(column_in(param, Unit::kSeconds)) {}

  void refresh() override {
    read_rows();
    handles_.clear();
    for (const auto& row : rows_)
      handles_ << QPointF(kHertz.position(row[freq_]), kGains.position(std::abs(row[gain_])));
    update();
  }

 private:
  static constexpr Scale kHertz{20, 20000, true};
  static constexpr Scale kGains{1e-4, 2, true};

  void draw(QPainter& painter) const override {
    for (const auto& [hz, label] : {std::pair(100, "100"), {1000, "1k"}, {10000, "10k Hz"}})
      rule_x(painter, kHertz.position(hz), label);
    for (const int db : {0, -30, -60})
      rule_y(painter, kGains.position(std::pow(10, db / 20.0)), QString("%1 dB").arg(db));
    for (int i = 0; i < handles_.size(); ++i) {
      const double ring = decay_ < 0 ? 1 : Scale{0.005, 2, true}.position(rows_[i][decay_]);
      painter.setPen(QPen(
          faded(i == held_ ? colour::kTrigger : colour::kSignal, 0.25 + 0.75 * ring), 1 + ring));
      painter.drawLine(pixel(handles_[i]), pixel({handles_[i].x(), 0}));
    }
  }

  void drag(int handle, QPointF to, Qt::KeyboardModifiers keys) override {
    if (keys.testFlag(Qt::ShiftModifier) && decay_ >= 0) {
      return set(handle, {cell(decay_, rows_[handle][decay_] * std::pow(100, to.y() - last_.y()))});
    }
    set(handle, {cell(freq_, kHertz.value_at(to.x())),
                 cell(gain_, std::copysign(kGains.value_at(to.y()), rows_[handle][gain_]))});
  }

  // The other columns are taken from the nearest mode.
  void add(QPointF at) override {
    const double hz = kHertz.value_at(at.x());
    const auto nearest = std::ranges::min_element(
        rows_, {}, [&](const auto& row) { return std::abs(row[freq_] - hz); });
    Cells cells;
    for (int c = 0; c < std::ssize(param_.columns); ++c) {
      const double usual = nearest != rows_.end() ? (*nearest)[c] : param_.columns[c].default_value;
      if (c == freq_ || c == gain_)
        cells.emplace_back(c, c == freq_ ? hz : kGains.value_at(at.y()));
      if (c != freq_ && c != gain_ && (c == decay_ || param_.columns[c].is_required))
        cells.emplace_back(c, usual);
    }
    const auto later =
        std::ranges::find_if(rows_, [&](const auto& row) { return row[freq_] > hz; }) -
        rows_.begin();
    session_.edit("Add a mode", [&](Draft& draft) {
      std::vector<Yaml>& rows = rows_in(draft);
      rows.insert(rows.begin() + later, new_row(cells));
    });
  }

  int freq_;
  int gain_;
  int decay_;
};

// Keeps the points of a line that stray from the straight way between their neighbours.
void simplify(const QPolygonF& line, int first, int last, QPolygonF& kept) {
  int farthest = -1;
  double most = 0.012;
  for (int i = first + 1; i < last; ++i) {
    const double share = (line[i].x() - line[first].x()) / (line[last].x() - line[first].x());
    const double stray = std::abs(line[i].y() - std::lerp(line[first].y(), line[last].y(), share));
    if (stray > most) farthest = i;
    most = std::max(most, stray);
  }
  if (farthest < 0) return kept.push_back(line[last]);
  simplify(line, first, farthest, kept);
  simplify(line, farthest, last, kept);
}

class Curve final : public TablePicture {
 public:
  Curve(Session& session, const Slot& slot, const Param& param, std::function<void(int)> picked)
      : TablePicture(session, slot, param, std::move(picked),
                     "Draw across the picture, or drag a point; with Shift, bend the way to it. "
                     "Double-click adds or removes a point."),
        bend_(std::ranges::find(param.columns, "bend", &Param::name) - param.columns.begin()) {
    sketches_ = true;
  }

  void refresh() override {
    read_rows();
    if (held_ < 0) choose_axes();
    handles_.clear();
    for (const auto& row : rows_)
      handles_ << QPointF(share(times_, row[0]), share(values_, row[1]));
    update();
  }

 private:
  // These run on past the ends, so that dragging out of the picture makes it larger.
  static double share(const Scale& scale, double value) {
    return (value - scale.min) / (scale.max - scale.min);
  }
  double time_at(double x) const {
    return std::max(times_.min, std::lerp(times_.min, times_.max, x));
  }
  double value_at(double y) const {
    return std::round(1e3 * y) / 1e3 * (values_.max - values_.min) + values_.min;
  }
  bool bends() const { return bend_ < std::ssize(param_.columns); }

  // To the next 1, 2 or 5, so that the axes seldom move.
  static double round_out(double value) {
    if (value == 0) return 0;
    const double decade = std::pow(10, std::floor(std::log10(std::abs(value))));
    const double lead = std::abs(value) / decade;
    return std::copysign(decade * (lead <= 1.001   ? 1
                                   : lead <= 2.001 ? 2
                                   : lead <= 5.001 ? 5
                                                   : 10),
                         value);
  }

  void choose_axes() {
    times_ = values_ = {0, 0};
    for (const auto& row : rows_) {
      times_ = {std::min(times_.min, row[0]), std::max(times_.max, row[0])};
      values_ = {std::min(values_.min, row[1]), std::max(values_.max, row[1])};
    }
    for (Scale* axis : {&times_, &values_}) {
      *axis = {round_out(axis->min), axis->min == axis->max ? 1 : round_out(axis->max)};
    }
  }

  void draw(QPainter& painter) const override {
    for (const double at : {0.0, 0.5, 1.0}) {
      rule_x(painter, at, qt(spell_value(param_.columns[0], times_.value_at(at))));
      if (at > 0 || values_.min != 0) rule_y(painter, at, qt(spell_number(values_.value_at(at))));
    }
    if (handles_.isEmpty()) return;
    QPolygonF line{{0, handles_[0].y()}, handles_[0]};
    for (int i = 1; i < handles_.size(); ++i) {
      const double lag = bends() ? std::exp(rows_[i][bend_] / 2) : 1;
      const int steps = lag == 1 ? 1 : 32;
      for (int step = 1; step <= steps; ++step) {
        const double done = 1.0 * step / steps;
        line << QPointF(
            std::lerp(handles_[i - 1].x(), handles_[i].x(), done),
            std::lerp(handles_[i - 1].y(), handles_[i].y(), done / (done + (1 - done) * lag)));
      }
    }
    draw_shape(painter, line << QPointF(1, handles_.back().y()), share(values_, 0));
  }

  void drag(int handle, QPointF to, Qt::KeyboardModifiers keys) override {
    if (keys.testFlag(Qt::ShiftModifier) && bends() && handle > 0) {
      const double way = rows_[handle][1] > rows_[handle - 1][1] ? -1 : 1;
      return set(handle, {cell(bend_, rows_[handle][bend_] + 16 * way * (to.y() - last_.y()))});
    }
    auto time = cell(0, time_at(to.x()));
    for (const int side : {-1, 1}) {
      const int other = handle + side;
      if (other < 0 || other >= std::ssize(rows_) ||
          side * (*constant_value(time.second) - rows_[other][0]) <= 0)
        continue;
      time.second = spell_number(rows_[other][0], 17);
    }
    set(handle, {time, cell(1, value_at(to.y()))});
  }

  void add(QPointF at) override { replace_with({at}, "Add a point"); }

  void sketch(const QPolygonF& drawn) override {
    QPolygonF line;
    const double way = drawn.back().x() < drawn.front().x() ? -1 : 1;
    for (const QPointF& point : drawn) {
      const QPointF inside(std::clamp(point.x(), 0.0, 1.0), std::clamp(point.y(), 0.0, 1.0));
      while (!line.isEmpty() && way * (inside.x() - line.back().x()) <= 0) line.pop_back();
      line << inside;
    }
    if (way < 0) std::ranges::reverse(line);
    QPolygonF kept{line[0]};
    if (line.size() > 1) simplify(line, 0, line.size() - 1, kept);
    replace_with(kept, "Draw " + slot_.param);
  }

  // In place of the points over the same stretch of time.
  void replace_with(const QPolygonF& points, const std::string& name) {
    std::vector<Yaml> fresh;
    for (const QPointF& point : points)
      fresh.push_back(new_row({{0, time_at(point.x())}, {1, value_at(point.y())}}));
    const double begin = *constant_value(fresh.front().items[0].text);
    const double end = *constant_value(fresh.back().items[0].text);
    const auto first =
        std::ranges::find_if(rows_, [&](const auto& row) { return row[0] >= begin; });
    const auto last =
        std::find_if(first, rows_.end(), [&](const auto& row) { return row[0] > end; });
    session_.edit(name, [&](Draft& draft) {
      std::vector<Yaml>& rows = rows_in(draft);
      const auto gap =
          rows.erase(rows.begin() + (first - rows_.begin()), rows.begin() + (last - rows_.begin()));
      rows.insert(gap, fresh.begin(), fresh.end());
    });
  }

  int bend_;
  Scale times_;
  Scale values_;
};

}  // namespace

Field* make_table_picture(Session& session, const Slot& slot, const Param& param,
                          std::function<void(int)> picked) {
  if (column_in(param, Unit::kHertz) >= 0 && column_in(param, Unit::kGain) >= 0 &&
      column_in(param, Unit::kSeconds) != 0) {
    return new Spectrum(session, slot, param, std::move(picked));
  }
  if (column_in(param, Unit::kSeconds) == 0 && param.columns.size() > 1)
    return new Curve(session, slot, param, std::move(picked));
  return nullptr;
}

}  // namespace thrum::editor
