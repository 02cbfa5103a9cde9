// Processes on POSIX systems.
#include "base/os/process.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "base/os/file.h"
#include "base/os/posix/failure.h"

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())  // NOLINT(readability-identifier-naming)
#elif defined(__GLIBC__)
#include <link.h>
#endif

namespace thrum::os {
namespace {

std::vector<char*> argv_of(const std::vector<std::string>& words) {
  std::vector<char*> argv(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) argv[i] = const_cast<char*>(words[i].c_str());
  return argv;
}

[[noreturn]] void fail_to_start(int error) {
  if (error == ENOENT) throw ProgramNotFound(std::generic_category().message(error));
  throw Error(std::generic_category().message(error));
}

// A copy that no program inherits, and that is none of the standard streams.
Descriptor private_copy(int descriptor) {
  Descriptor copy(fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
  check(copy.get() >= 0);
  return copy;
}

Descriptor nameless_file() {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::tmpfile(), std::fclose);
  check(file != nullptr);
  return private_copy(fileno(file.get()));
}

}  // namespace

int process_id() { return getpid(); }

std::vector<std::string> command_line(std::span<char* const> argv) {
#ifdef __APPLE__
  if (argv.empty()) argv = {*_NSGetArgv(), static_cast<std::size_t>(*_NSGetArgc())};
#endif
  std::vector<std::string> words(argv.begin(), argv.end());
  if (!words.empty()) return words;
  std::ifstream file("/proc/self/cmdline");
  for (std::string word; std::getline(file, word, '\0');) words.push_back(word);
  return words;
}

std::string environment(const std::string& name) {
  const char* value = std::getenv(name.c_str());
  return value != nullptr ? value : "";
}

void set_environment(const std::string& name, const std::string& value) {
  check((value.empty() ? unsetenv(name.c_str()) : setenv(name.c_str(), value.c_str(), 1)) == 0);
}

std::string own_binary() {
  static constexpr char kInThisBinary = 0;
  Dl_info info{};
#ifdef __GLIBC__
  // For the program itself, dladdr() would give only argv[0].
  link_map* module = nullptr;
  dladdr1(&kInThisBinary, &info, reinterpret_cast<void**>(&module), RTLD_DL_LINKMAP);
  const bool is_library = module != nullptr && module->l_name[0] != '\0';
  const char* path = is_library ? module->l_name : "/proc/self/exe";
#else
  const char* path = dladdr(&kInThisBinary, &info) != 0 ? info.dli_fname : "";
#endif
  std::error_code ignored;
  return std::filesystem::canonical(path, ignored).string();
}

void* find_symbol(const char* name) { return dlsym(RTLD_DEFAULT, name); }

void replace_process(const std::vector<std::string>& words) {
  const std::vector<char*> argv = argv_of(words);
  execvp(words.at(0).c_str(), argv.data());
  fail_to_start(errno);
}

// Standard error goes to a file, since a second pipe could fill up while we wait on the first.
struct ChildProcess::State {
  pid_t id = 0;
  Descriptor output;
  Descriptor errors = nameless_file();

  int reap() {
    int status = 0;
    while (waitpid(id, &status, 0) < 0 && errno == EINTR) {
    }
    id = 0;
    return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
  }
};

ChildProcess::ChildProcess(const std::vector<std::string>& words)
    : state_(std::make_unique<State>()) {
  const std::string& program = words.at(0);
  const std::vector<char*> argv = argv_of(words);
  std::array<int, 2> ends{};
#ifdef __APPLE__
  check(pipe(ends.data()) == 0);
#else
  check(pipe2(ends.data(), O_CLOEXEC) == 0);
#endif
  Descriptor reading(ends[0]);
  Descriptor writing(ends[1]);
  reading = private_copy(reading.get());
  writing = private_copy(writing.get());

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, writing.get(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, state_->errors.get(), STDERR_FILENO);
  const int error =
      posix_spawnp(&state_->id, program.c_str(), &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) fail_to_start(error);
  state_->output = std::move(reading);
}

ChildProcess::~ChildProcess() {
  if (state_->id == 0) return;
  kill(state_->id, SIGKILL);
  state_->reap();
}

std::size_t ChildProcess::read(std::span<char> into) {
  std::size_t done = 0;
  while (done < into.size()) {
    const ssize_t count = ::read(state_->output.get(), &into[done], into.size() - done);
    if (count == 0) break;
    check(count > 0 || errno == EINTR);
    if (count > 0) done += count;
  }
  return done;
}

ChildProcess::Exit ChildProcess::wait() {
  for (std::array<char, 4096> rest{}; read(rest) > 0;) {
  }
  const int status = state_->reap();
  return {status, read_all(state_->errors.get())};
}

}  // namespace thrum::os
