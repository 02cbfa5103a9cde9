// What the methods of `thrum fit` and `thrum train` are called where a designer chooses one.
#pragma once

#include <QString>
#include <span>

namespace thrum::editor {

struct MethodWords {
  const char* command;
  const char* group;  // empty for the first, and null for a variant that only `fit auto` tries
  const char* title;
  const char* about;
};

// In the order in which they are offered.
std::span<const MethodWords> method_words();

// For a method with its flags, as in "modal --residue noise".
QString candidate_title(const QString& method);

}  // namespace thrum::editor
