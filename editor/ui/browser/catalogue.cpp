#include "editor/ui/browser/catalogue.h"

#include <QCoreApplication>
#include <QDateTime>
#include <QDirIterator>
#include <algorithm>
#include <optional>

#include "base/audio/audio_files.h"
#include "base/files/files.h"
#include "base/text.h"
#include "base/yaml/edit/tree.h"
#include "editor/ui/theme.h"
#include "runtime/locate.h"

namespace thrum::editor {
namespace {

// Each with the beginnings of its CatIDs.
constexpr auto kGroups = std::to_array<std::pair<const char*, const char*>>({
    {"Footsteps", "FEET FOLYFeet"},
    {"Impacts", "CERMImpt GLASImpt METLImpt WOODImpt ROCKImpt PLASImpt DIRTImpt ICEImpt"},
    {"Weapons", "GUN EXPL LASR WEAP FGHT BLLT SCIWeap"},
    {"Doors", "DOOR DRWR WNDW"},
    {"Foley", "FOLY OBJ CLOTH PAPR WHSH SWSH CERM GLAS METL WOOD ROCK PLAS CHAIN ROPE DESTR"},
    {"Weather", "RAIN WIND THUN STORM HAIL WTHR"},
    {"Water", "WATR LIQ"},
    {"Fire", "FIRE FRWK"},
    {"People", "CRWD HMN VOX"},
    {"Animals", "ANML BIRD CREA WING"},
    {"Machines", "MACH MECH MOTR ELEC TOOL VEH AERO BOAT TRN ROBT"},
    {"Interface", "UI BEEP GAME ALRM"},
    {"Music", "MUSC BELL"},
    {"Ambience", "AMB"},
    {"Designed", "DSGN SCI MAG TOON"},
});

QString group_of(const QString& category, const QFileInfo& file) {
  for (const auto& [group, beginnings] : kGroups) {
    for (const QString& beginning : QString(beginnings).split(' ')) {
      if (category.startsWith(beginning)) return group;
    }
  }
  return sentence(file.dir().dirName().toStdString());
}

QString title_of(QString stem) {
  return sentence(stem.replace('-', ' ').replace('_', ' ').toStdString());
}

QStringList texts_of(const Yaml& list) {
  QStringList texts;
  for (const Yaml& item : list.items) texts << qt(item.text);
  return texts;
}

// Up to the nodes if all the rest comes before them, since a fitted patch can be long.
std::string_view head_of(std::string_view text) {
  const std::size_t nodes = text.find("\nnodes:");
  for (const char* key : {"\nname:", "\nabout:", "\ntags:", "\ncategory:", "\ninputs:"}) {
    if (text.find(key, nodes) != std::string::npos) return text;
  }
  return text.substr(0, nodes);
}

Example of_file(const QFileInfo& file) {
  return {.path = file.filePath(),
          .group = group_of("", file),
          .name = title_of(file.completeBaseName()),
          .about = "",
          .modified = file.lastModified().toMSecsSinceEpoch()};
}

struct PatchFile {
  Example example;
  bool has_name = false;
  QByteArray text{};
};

// Nothing for a YAML file that is no patch.
std::optional<PatchFile> read_patch(const QFileInfo& file) {
  PatchFile patch{of_file(file)};
  Example& example = patch.example;
  try {
    const std::string text = decode_text(read_file(file.filePath().toStdString()), "");
    patch.text = QByteArray::fromStdString(text);
    if (!patch.text.contains("thrum")) return std::nullopt;
    const Yaml head = parse_yaml(head_of(text), "");
    if (head.find("thrum") == nullptr) return std::nullopt;
    const QString name = qt(child(head, "name").text).simplified();
    patch.has_name = !name.isEmpty();
    example.is_titled = patch.has_name && !name[0].isLower();
    if (patch.has_name) example.name = example.is_titled ? name : title_of(name);
    example.about = qt(child(head, "about").text).simplified();
    example.tags = texts_of(child(head, "tags"));
    example.category = qt(child(head, "category").text);
    example.group = group_of(example.category, file);
    const Yaml& inputs = child(head, "inputs");
    for (std::size_t i = 0; i < inputs.keys.size(); ++i) {
      const QStringList options = texts_of(child(inputs.items[i], "options"));
      if (!options.isEmpty()) example.choices.push_back({qt(inputs.keys[i].text), options});
    }
  } catch (const Error& error) {
    example.about = sentence(error.cause());
  }
  return patch;
}

QList<Example> read_folder(const QString& folder, bool with_recordings,
                           const std::function<void()>& poll) {
  QMap<QString, std::vector<PatchFile>> patches;  // by folder
  QList<Example> recordings;
  QDirIterator files(folder, QDir::Files, QDirIterator::Subdirectories);
  for (int count = 0; files.hasNext() && count < kMaxFilesInFolder;) {
    poll();
    const QFileInfo file = files.nextFileInfo();
    if (has_patch_extension(file.fileName().toStdString())) {
      if (auto patch = read_patch(file)) patches[file.path()].push_back(std::move(*patch));
      ++count;
    } else if (with_recordings && has_audio_extension(file.fileName().toStdString())) {
      recordings << of_file(file);
      recordings.back().is_recording = true;
      recordings.back().about = file.suffix().toUpper() + " recording";
      ++count;
    }
  }
  // A fit leaves voices with no name, and audio that is called after the patch, beside it.
  const auto serves_a_patch = [&](const Example& example) {
    poll();
    const QFileInfo file(example.path);
    return std::ranges::any_of(patches[file.path()], [&](const PatchFile& other) {
      return other.example.path != example.path &&
             file.fileName().startsWith(QFileInfo(other.example.path).completeBaseName() + '-') &&
             other.text.contains(file.fileName().toUtf8());
    });
  };
  recordings.removeIf(serves_a_patch);
  QList<Example> examples = std::move(recordings);
  for (const std::vector<PatchFile>& neighbours : std::as_const(patches)) {
    for (const PatchFile& patch : neighbours) {
      if (!patch.example.tags.contains("part") &&
          (patch.has_name || !serves_a_patch(patch.example)))
        examples << patch.example;
    }
  }
  sort_examples(examples);
  return examples;
}

}  // namespace

QString library_folder() {
  // A build folder is laid out like an installation.
  const QDir library(QCoreApplication::applicationDirPath() + "/../share/thrum/patches");
  return library.exists() ? library.canonicalPath() : library.path();
}

QList<Example> read_library(const QString& folder) {
  return read_folder(folder, false, [] {});
}

QList<Example> read_user_folder(const QString& folder, const std::function<void()>& poll) {
  return read_folder(folder, true, poll);
}

void sort_examples(QList<Example>& examples) {
  QHash<QString, int> ranks;
  for (int i = 0; i < std::ssize(kGroups); ++i) ranks[kGroups.at(i).first] = i;
  const auto key = [&](const Example& it) {
    return std::tuple<int, const QString&, bool, const QString&, const QString&>(
        ranks.value(it.group, kGroups.size()), it.group, !it.is_titled, it.name, it.path);
  };
  std::ranges::sort(examples, [&](const Example& a, const Example& b) { return key(a) < key(b); });
}

}  // namespace thrum::editor
