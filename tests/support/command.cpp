// A child's output goes to files, so it never waits for a reader.
#include "tests/support/command.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <system_error>

#include "base/files/files.h"

namespace thrum::test {
namespace {

std::vector<char*> pointers(std::vector<std::string>& words) {
  std::vector<char*> list(words.size() + 1);
  std::ranges::transform(words, list.begin(), [](std::string& word) { return word.data(); });
  return list;
}

std::vector<std::string> with_inherited(std::vector<std::string> variables) {
  const auto add_unless_set = [&](const std::string& entry) {
    const std::string name = entry.substr(0, entry.find('=') + 1);
    const auto sets_name = [&](const std::string& other) { return other.starts_with(name); };
    if (std::ranges::none_of(variables, sets_name)) variables.push_back(entry);
  };
  // Progress lines appear after a set time, so they would make output depend on the machine's load.
  add_unless_set("THRUM_PROGRESS=none");
  for (char** inherited = environ; *inherited != nullptr; ++inherited) add_unless_set(*inherited);
  return variables;
}

}  // namespace

Process::Process(std::vector<std::string> words, const Launch& how) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, 1, streams_.write("out", "").c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, 2, streams_.write("err", "").c_str(), O_WRONLY, 0);
  if (!how.folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, how.folder.c_str());

  // Tests run in the background inherit an ignored SIGINT, which the child must not.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t all;
  sigfillset(&all);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);

  std::vector<std::string> variables = with_inherited(how.environment);
  const int error = posix_spawnp(&id_, words.at(0).c_str(), &actions, &attributes,
                                 pointers(words).data(), pointers(variables).data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category(), words[0]);
}

Process::~Process() {
  if (id_ <= 0) return;
  signal(SIGKILL);
  waitpid(id_, nullptr, 0);
}

std::string Process::err() const { return read_file(streams_ / "err"); }

void Process::signal(int number) const {
  if (id_ > 0) kill(id_, number);
}

Outcome Process::wait() {
  int status = 0;
  if (id_ <= 0 || waitpid(id_, &status, 0) != id_) throw std::logic_error("no such child");
  id_ = 0;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          read_file(streams_ / "out"), err()};
}

std::string thrum_path() { return THRUM_PROGRAM; }

Outcome run_thrum(std::vector<std::string> arguments, const Launch& how) {
  arguments.insert(arguments.begin(), thrum_path());
  return Process(std::move(arguments), how).wait();
}

}  // namespace thrum::test
