// The page is the same for every site, and learns of the patches from site.json. So no text of a
// user's is ever part of HTML or of a script.
#include "runtime/export/web.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/audio/audio_files.h"
#include "base/audio/containers.h"
#include "base/json.h"
#include "base/os/file.h"
#include "base/text.h"
#include "graph/engine/instance.h"
#include "graph/patch/patch.h"
#include "runtime/export/files.h"
#include "runtime/installation.h"
#include "runtime/locate.h"
#include "runtime/offline/audio_feed.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

// Names the hidden file in which write_export() lists what it wrote.
constexpr const char* kOwner = "site";
constexpr const char* kPatchFolder = "patches";
// Larger files, such as models, are stored once however many patches name them.
constexpr std::size_t kSharedBytes = 32 << 10;
constexpr std::size_t kMaxChannels = 32;  // of Web Audio

struct Found {
  std::string path;
  std::string id;  // in links, as "impacts/glass"
  bool is_named = false;
};

bool is_folder(const fs::path& path) {
  return os::status(path.string()).kind == os::FileKind::kFolder;
}

fs::path real_path(const fs::path& path) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(path), ignored);
}

// As for a patch, what is here wins over the library. Empty if `name` is no folder.
fs::path find_folder(const std::string& name) {
  if (os::status(name).exists()) return is_folder(name) ? name : "";
  if (name.empty() || name.starts_with('.')) return {};
  for (const fs::path& folder : patch_folders()) {
    if (is_folder(folder / name)) return folder / name;
  }
  return {};
}

// Passes over what is hidden, and the copies in an earlier site.
void find_below(const fs::path& folder, const std::string& prefix, std::set<fs::path>& visited,
                std::vector<Found>& found) {
  if (!visited.insert(real_path(folder)).second) return;
  const bool is_site =
      os::status((folder / fmt::format(".{}.thrum-export", kOwner)).string()).exists();
  std::vector<std::string> names = os::list_folder(folder.string());
  std::ranges::sort(names);
  for (const std::string& name : names) {
    const fs::path path = folder / name;
    if (name.starts_with('.') || (is_site && name == kPatchFolder)) continue;
    if (is_folder(path)) {
      find_below(path, prefix + name + '/', visited, found);
    } else if (has_patch_extension(path.string())) {
      found.push_back({path.generic_string(), prefix + path.stem().string()});
    }
  }
}

std::vector<Found> find_patches(const std::vector<std::string>& names) {
  std::vector<Found> found;
  for (const std::string& name : names) {
    const fs::path folder = find_folder(name);
    if (folder.empty()) {
      const std::string path = find_patch(name);
      found.push_back({path, fs::path(path).stem().string(), true});
      continue;
    }
    const std::size_t before = found.size();
    const std::string own_name = real_path(folder).filename().string();
    std::set<fs::path> visited;
    find_below(folder, names.size() > 1 && !own_name.empty() ? own_name + '/' : "", visited, found);
    if (found.size() == before) throw Error(fmt::format("'{}' holds no .yaml file", name));
  }
  return found;
}

// Whether a WAV file's samples are plain integers or floats.
bool is_uncompressed(std::string_view wav) {
  constexpr std::uint64_t kInteger = 1;
  constexpr std::uint64_t kFloat = 3;
  constexpr std::uint64_t kExtensible = 0xFFFE;
  for (std::uint64_t at = 12; at + 34 <= wav.size();) {
    if (wav.substr(at, 4) == "fmt ") {
      std::uint64_t encoding = little_endian(wav.substr(at + 8, 2));
      if (encoding == kExtensible) encoding = little_endian(wav.substr(at + 32, 2));
      return encoding == kInteger || encoding == kFloat;
    }
    at += 8 + (little_endian(wav.substr(at + 4, 4)) + 1) / 2 * 2;
  }
  return false;
}

// The module is the portable library, which reads fewer formats than this program.
bool is_unreadable_audio(const std::string& name, std::string_view bytes) {
  const Peek peek = [&](std::int64_t offset, std::size_t count) {
    std::string text(bytes.substr(std::min<std::size_t>(offset, bytes.size()), count));
    text.resize(count);
    return text;
  };
  const std::string head = peek(0, 64);
  if (head.compare(8, 4, "WAVE") == 0 && (head.starts_with("RIFF") || head.starts_with("RF64"))) {
    return !is_uncompressed(bytes);
  }
  if (head.starts_with("OggS")) return head.find("\x01vorbis") == std::string::npos;
  if (peek(id3_bytes(peek), 4) == "fLaC") return false;
  // A tensor file starts with a length, which may look like anything.
  return has_audio_extension(name) || (head[8] != '{' && looks_like_audio(head));
}

void refuse_unplayable(const Gathered& gathered, const std::string& path) {
  const Program& program = *gathered.program;
  if (std::max(program.outputs.size(), count_audio_inputs(program)) > kMaxChannels) {
    throw Error({path}, fmt::format("a browser takes at most {} outputs, and as many audio inputs",
                                    kMaxChannels));
  }
  for (const auto& [name, bytes] : gathered.files) {
    if (name == gathered.patch || has_patch_extension(name) || !is_unreadable_audio(name, bytes))
      continue;
    throw Error({path}, fmt::format("the page cannot read the format of '{}'; save it as "
                                    "uncompressed WAV, FLAC or Ogg Vorbis",
                                    fs::path(name).filename().string()));
  }
}

const char* kind_of(const std::shared_ptr<const Program>& program) {
  if (count_audio_inputs(*program) > 0) return "effect";
  return Instance(program, 0, RenderMode::kOffline).endless() ? "endless" : "one-shot";
}

class Site {
 public:
  explicit Site(const fs::path& runtime) {
    for (const char* part : {"package", "site"}) {
      for (const std::string& name : os::list_folder((runtime / part).string())) {
        const std::string place =
            name == "index.html" ? name : fmt::format("thrum/{}/{}", part, name);
        files_[place] = read_file((runtime / part / name).string());
      }
    }
  }

  // Throws Error, having added nothing.
  void add(const Found& found, const Feedback& feedback) {
    if (std::ranges::count(added_, real_path(found.path)) > 0) return;
    Gathered gathered = gather(found.path, feedback);
    refuse_unplayable(gathered, found.path);
    const Program& program = *gathered.program;
    const std::string credit = parse_patch(gathered.files.at(gathered.patch), found.path).credit;
    const char* kind = kind_of(gathered.program);
    for (auto& [name, bytes] : gathered.files) {
      // The page's editor reads only UTF-8.
      if (name == gathered.patch || has_patch_extension(name)) bytes = decode_text(bytes, name);
    }

    const std::string id = claim_id(printable(found.id));
    std::vector<std::string> places;
    for (auto& [name, bytes] : gathered.files) {
      const std::string place =
          store(fmt::format("{}/{}/{}", kPatchFolder, id, printable(name)), std::move(bytes));
      places.push_back(fmt::format("[{}, {}]", json_string(name), json_string(place)));
    }
    last_name_ = program.name.empty() ? fs::path(id).filename().string() : program.name;
    entries_.push_back(fmt::format(
        R"({{"id": {}, "name": {}, "about": {}, "credit": {}, "kind": "{}", "inputs": {},
 "path": {}, "files": {}}})",
        json_string(id), json_string(last_name_), json_string(program.about), json_string(credit),
        kind, json_array(names_of(program.inputs), json_string), json_string(gathered.patch),
        json_array(places, std::identity())));
    added_.push_back(real_path(found.path));
    owner_.sources.insert(owner_.sources.end(), gathered.sources.begin(), gathered.sources.end());
  }

  std::size_t size() const { return entries_.size(); }

  void write(const WebOptions& options, const Feedback& feedback) {
    files_["site.json"] =
        fmt::format("{{\"title\": {}, \"patches\": {}}}\n", json_string(title(options)),
                    json_array(entries_, std::identity(), ",\n"));
    write_export(files_, options.folder, owner_, options.force, feedback);
  }

 private:
  std::string title(const WebOptions& options) const {
    if (!options.title.empty()) return options.title;
    if (size() == 1) return last_name_;
    const fs::path folder = find_folder(options.patches[0]);
    if (options.patches.size() > 1 || folder.empty()) return "Sounds";
    return real_path(folder).filename().string();
  }

  // Ignoring case, as some file systems do.
  std::string claim_id(const std::string& wanted) {
    std::string id = wanted;
    for (int copy = 2; !ids_.insert(lower_case(id)).second; ++copy) {
      id = fmt::format("{}-{}", wanted, copy);
    }
    return id;
  }

  // Returns where the bytes are.
  std::string store(const std::string& place, std::string bytes) {
    if (bytes.size() >= kSharedBytes) {
      const auto same = std::ranges::find(files_, bytes, &Files::value_type::second);
      if (same != files_.end()) return same->first;
    }
    files_[place] = std::move(bytes);
    return place;
  }

  Files files_;
  Gathered owner_{.program = nullptr, .patch = kOwner};
  std::vector<std::string> entries_;
  std::vector<fs::path> added_;
  std::set<std::string> ids_;
  std::string last_name_;
};

}  // namespace

std::size_t export_web(const WebOptions& options, const Feedback& feedback) {
  const auto module = find_installed("share/thrum/web/package/thrum.wasm");
  if (!module) {
    throw Error(
        "share/thrum/web is not installed; `scripts/run export web` builds it, and "
        "-DTHRUM_WEB=FOLDER adds it to another build");
  }
  Site site(module->parent_path().parent_path());
  for (const Found& found : find_patches(options.patches)) {
    feedback.poll();
    try {
      site.add(found, feedback);
    } catch (const Error& error) {
      if (found.is_named) throw;
      feedback.warn(fmt::format("left out '{}': {}", found.id, error.what()));
    }
  }
  if (site.size() == 0) throw Error("there is no patch that can be played");
  site.write(options, feedback);
  return site.size();
}

}  // namespace thrum
