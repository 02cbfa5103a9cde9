// Finds sounds by the words that a designer would use for them.
#pragma once

#include <QHash>
#include <QSet>

#include "editor/ui/browser/catalogue.h"

namespace thrum::editor {

struct Match {
  Example example;
  // The option that the query names, such as a walk's surface. `input` is empty if it names none.
  QString input{};
  QString option{};
  int option_index = 0;
};

struct Found {
  QList<Match> matches;   // the best first
  bool is_exact = true;   // or else no sound has every word, and these have the most
  bool is_ranked = true;  // or else the query was empty
};

class SoundIndex {
 public:
  explicit SoundIndex(QList<Example> examples = {});

  const QList<Example>& examples() const { return examples_; }
  // Words match in any order and form, by their synonyms, and if unknown by their beginning or
  // with one slip.
  Found search(const QString& query, const std::function<bool(const Example&)>& wanted = {}) const;

 private:
  // For each stem, how much it counts.
  using Weights = QHash<QString, double>;

  bool knows(const QString& word) const;
  QStringList regroup(const QStringList& words) const;
  Weights meanings_of(const QString& word) const;

  QList<Example> examples_;
  QList<Weights> words_;
  QSet<QString> vocabulary_;
};

}  // namespace thrum::editor
