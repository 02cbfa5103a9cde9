// This process, and the programs that it runs. All text is UTF-8.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/error.h"

namespace thrum::os {

#ifdef _WIN32
inline constexpr char kPathListSeparator = ';';
inline constexpr const char* kProgramSuffix = ".exe";
#else
inline constexpr char kPathListSeparator = ':';
inline constexpr const char* kProgramSuffix = "";
#endif

int process_id();

// The program's name and arguments. Where main()'s `argv` is UTF-8 and is given, it is the answer.
std::vector<std::string> command_line(std::span<char* const> argv = {});

// Empty if it is not set.
std::string environment(const std::string& name);
// An empty value removes it. No other thread may be running.
void set_environment(const std::string& name, const std::string& value);

// The program or shared library that holds this code, with links followed; empty if unknown.
std::string own_binary();

// A function of a shared library that happens to be loaded, or null.
void* find_symbol(const char* name);

class ProgramNotFound : public Error {
 public:
  using Error::Error;
};

// In both of these, `words` are a program and its arguments. A program with no folder is looked for
// on PATH, and no shell reads the words. If it cannot start, they throw ProgramNotFound or another
// Error, with the system's cause alone.

// Runs the program in place of this one.
[[noreturn]] void replace_process(const std::vector<std::string>& words);

// Runs the program beside this one, with no input.
class ChildProcess {
 public:
  struct Exit {
    int status = 0;      // 0 is success; 128 + N is death by signal N
    std::string errors;  // what it wrote to standard error
  };

  explicit ChildProcess(const std::vector<std::string>& words);
  // Kills the program, unless wait() has returned.
  ~ChildProcess();

  // Fills `into` from its standard output. Returns fewer bytes only at the end.
  std::size_t read(std::span<char> into);
  // Drops the output that is left, and waits for the program to end. Call it once.
  Exit wait();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace thrum::os
