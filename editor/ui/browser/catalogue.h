// What the browser knows of each sound, read from the patches' heads and the files' names.
#pragma once

#include <QList>
#include <QStringList>
#include <functional>

namespace thrum::editor {

struct Example {
  struct Choice {
    QString input;
    QStringList options;
  };

  QString path;
  QString group;  // the kind of sound that its category stands for, or else its folder
  QString name;
  QString about;
  QStringList tags{};
  QString category{};
  QList<Choice> choices{};
  bool is_recording = false;
  bool is_titled = false;  // or else it is called after its file, as a fitted patch is
  qint64 modified = 0;
};

inline constexpr int kMaxFilesInFolder = 5000;

// share/thrum/patches beside an installed program, else the checkout's.
QString library_folder();

// The patches in and below a folder, by group and name, without those that only serve others.
QList<Example> read_library(const QString& folder);
// The same with the recordings, of the first kMaxFilesInFolder files. To cancel, throw from `poll`.
QList<Example> read_user_folder(const QString& folder, const std::function<void()>& poll);

// The kinds of sound come first, in their own order, and within each those with a title.
void sort_examples(QList<Example>& examples);

}  // namespace thrum::editor
