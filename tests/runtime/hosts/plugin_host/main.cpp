// A host for VST3 and CLAP that plugin_cases.py drives. Each line of standard input is a command,
// with tabs between its words. The answer is some such lines, then "ok" or "refused". Sound and
// states go in hexadecimal, and sound channel after channel.
#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <map>
#include <sstream>
#include <thread>
#include <utility>

#include "tests/runtime/hosts/plugin_host/host.h"
#include "tests/support/realtime.h"

namespace thrum::test {
namespace {

using Words = std::vector<std::string>;

constexpr int kMaxBlockFrames = 4096;

thread_local bool on_audio = false;
bool plays_offline = false;

template <class... Values>
void say(const char* what, const Values&... values) {
  std::cout << what;
  ((std::cout << '\t' << values), ...) << '\n';
}

std::string to_hex(std::span<const std::byte> bytes) {
  std::string text;
  for (const std::byte byte : bytes) {
    for (const int shift : {4, 0}) text += "0123456789abcdef"[static_cast<int>(byte) >> shift & 15];
  }
  return text;
}

std::string from_hex(const std::string& text) {
  const auto digit = [&](std::size_t i) { return text[i] - (text[i] > '9' ? 'a' - 10 : '0'); };
  std::string bytes(text.size() / 2, '\0');
  for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = digit(2 * i) << 4 | digit(2 * i + 1);
  return bytes;
}

// One plug-in on its track.
class Track {
 public:
  explicit Track(std::unique_ptr<HostedPlugin> plugin)
      : plugin_(std::move(plugin)), description_(plugin_->describe()) {}
  ~Track() { deactivate(); }

  bool obey(const Words& words) {
    const std::string& command = words.at(0);
    const auto number = [&](int i) { return std::stod(words.at(i)); };
    const auto integer = [&](int i) { return std::stoi(words.at(i)); };
    if (command == "describe") {
      describe();
    } else if (command == "channels") {
      if (!plugin_->set_channels(integer(1), integer(2))) return false;
      description_ = plugin_->describe();
    } else if (command == "activate") {
      deactivate();
      offline_ = integer(2) != 0;
      active_ = plugin_->activate(number(1), kMaxBlockFrames, offline_);
      return active_;
    } else if (command == "reset") {
      plugin_->reset();
    } else if (command == "timing") {
      const auto tail = plugin_->tail();
      say("timing", plugin_->latency(), tail ? std::int64_t{*tail} : -1);
    } else if (command == "edit") {
      plugin_->edit(id_of(words.at(1)), number(2));
    } else if (command == "values") {
      for (const auto& parameter : description_.parameters) {
        const double value = plugin_->value(parameter.id);
        say("value", parameter.name, value, plugin_->text(parameter.id, value));
      }
    } else if (command == "parse") {
      const auto value = plugin_->parse(id_of(words.at(1)), words.at(2));
      if (value) say("value", *value);
      return value.has_value();
    } else if (command == "save") {
      const std::string state = plugin_->save();
      say("state", to_hex(std::as_bytes(std::span(state))));
    } else if (command == "load") {
      return plugin_->load(from_hex(words.at(1)));
    } else if (command == "set") {
      events_.push_back({HostEvent::Kind::kValue, integer(1), id_of(words.at(2)), number(3)});
    } else if (command == "note") {
      events_.push_back(
          {HostEvent::Kind::kNote, integer(1), 0, number(4), {integer(2), integer(3)}});
    } else if (command == "midi") {
      events_.push_back(
          {HostEvent::Kind::kMidi, integer(1), 0, 0, {integer(2), integer(3), integer(4)}});
    } else {
      expect(command == "play", "the command is known");
      play(integer(1), integer(2), integer(3) != 0, from_hex(words.at(4)));
    }
    return true;
  }

 private:
  void deactivate() {
    if (std::exchange(active_, false)) plugin_->deactivate();
  }

  std::uint32_t id_of(const std::string& name) const {
    const auto found =
        std::ranges::find(description_.parameters, name, &Description::Parameter::name);
    expect(found != description_.parameters.end(), "it has the parameter");
    return found->id;
  }

  void describe() const {
    const Description& is = description_;
    say("plugin", is.id, is.name, is.kind, is.inputs, is.outputs, is.note_inputs);
    for (const auto& each : is.parameters) {
      say("parameter", each.name, each.id, each.min, each.max, each.default_value, each.stepped,
          each.automatable);
    }
    for (const std::string& name : is.presets) say("preset", name);
  }

  // In place: the outputs are the inputs' buffers, and others start out dirty.
  void play(int frames, int block_frames, bool may_sleep, const std::string& input) {
    const std::size_t channels = std::max(description_.inputs, description_.outputs);
    std::vector<float> sound(channels * frames, 9.0F);
    std::fill_n(sound.begin(), description_.inputs * frames, 0.0F);
    expect(input.size() <= sizeof(float) * description_.inputs * frames, "the input fits");
    std::memcpy(sound.data(), input.data(), input.size());
    int blocks_slept = 0;
    plays_offline = offline_;
    const auto work = [&] {
      plugin_->set_processing(true);
      std::vector<float*> pointers(channels);
      std::span<HostEvent> waiting = events_;
      for (int done = 0; done < frames; done += block_frames) {
        for (std::size_t c = 0; c < channels; ++c) pointers[c] = &sound[c * frames + done];
        std::size_t due = 0;
        for (; due < waiting.size() && waiting[due].frame < done + block_frames; ++due) {
          waiting[due].frame -= done;
        }
        blocks_slept += !plugin_->process(
            {std::min(block_frames, frames - done), std::span(pointers).first(description_.inputs),
             std::span(pointers).first(description_.outputs), waiting.first(due), may_sleep});
        waiting = waiting.subspan(due);
      }
      plugin_->set_processing(false);
    };
    // Both formats let a session be saved while it plays.
    on_audio_thread(work, [&] { plugin_->save(); });
    events_.clear();
    say("sound", description_.outputs, blocks_slept,
        to_hex(std::as_bytes(std::span(sound).first(description_.outputs * frames))));
    for (const HostEvent& change : plugin_->drain_changes()) {
      const auto parameter =
          std::ranges::find(description_.parameters, change.id, &Description::Parameter::id);
      expect(parameter != description_.parameters.end(), "it reports only its own parameters");
      say("changed", parameter->name, change.value);
    }
  }

  std::unique_ptr<HostedPlugin> plugin_;
  Description description_;
  std::vector<HostEvent> events_;
  bool active_ = false;
  bool offline_ = false;
};

// The first word names a track, on which "open PATH" puts a plug-in.
bool obey(const std::string& line, std::map<std::string, Track>& tracks) {
  Words words;
  std::istringstream cells(line + '\t');
  for (std::string word; std::getline(cells, word, '\t');) words.push_back(word);
  const std::string name = words.at(0);
  words.erase(words.begin());
  if (words.at(0) == "close") return tracks.erase(name) > 0;
  if (words.at(0) != "open") return tracks.at(name).obey(words);
  const std::string& path = words.at(1);
  auto plugin = path.ends_with(".clap") ? open_clap(path) : open_vst3(path);
  return plugin && tracks.try_emplace(name, std::move(plugin)).second;
}

}  // namespace

void expect(bool kept, const char* rule) {
  if (kept) return;
  std::fprintf(stderr, "broken: %s\n", rule);
  std::_Exit(3);
}

void on_audio_thread(const std::function<void()>& work, const std::function<void()>& meanwhile) {
  std::thread thread([&] {
    on_audio = true;
    work();
  });
  meanwhile();
  thread.join();
}

bool is_audio_thread() { return on_audio; }

#ifdef _WIN32

void in_real_time(const std::function<void()>& call) { call(); }

Library::Library(const std::string& path) {
  std::wstring wide(path.size() + 1, L'\0');
  MultiByteToWideChar(CP_UTF8, 0, path.c_str(), -1, wide.data(), static_cast<int>(wide.size()));
  handle_ = LoadLibraryW(wide.c_str());
  expect(handle_ != nullptr, "the binary loads");
}

Library::~Library() { FreeLibrary(static_cast<HMODULE>(handle_)); }

void* Library::symbol(const char* name) const {
  const auto found = reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(handle_), name));
  expect(found != nullptr, "the binary has its entry points");
  return found;
}

#else

void in_real_time(const std::function<void()>& call) {
  const RealtimeCounter counter;
  call();
  expect(plays_offline || counter.allocations() + counter.locks() == 0,
         "the audio thread neither allocates nor locks");
}

Library::Library(const std::string& path) : handle_(dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL)) {
  expect(handle_ != nullptr, "the binary loads");
}

Library::~Library() { dlclose(handle_); }

void* Library::symbol(const char* name) const {
  void* found = dlsym(handle_, name);
  expect(found != nullptr, "the binary has its entry points");
  return found;
}

#endif

}  // namespace thrum::test

int main() try {
  std::ios::sync_with_stdio(false);
  std::cout.precision(17);
  std::map<std::string, thrum::test::Track> tracks;
  for (std::string line; std::getline(std::cin, line);) {
    const bool done = thrum::test::obey(line, tracks);
    std::cout << (done ? "ok" : "refused") << std::endl;
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "bad command: %s\n", error.what());
  return 2;
}
