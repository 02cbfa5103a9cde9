// Processes on Windows.
#include "base/os/process.h"

#include <array>
#include <cstdio>
#include <cstdlib>

#include "base/os/windows/win32.h"
// This one must follow windows.h.
#include <shellapi.h>

namespace thrum::os {
namespace {

// As the C run-time undoes it: backslashes are doubled only before a quotation mark.
std::string quoted(const std::string& word) {
  if (!word.empty() && word.find_first_of(" \t\n\v\"") == std::string::npos) return word;
  std::string text = "\"";
  std::size_t backslashes = 0;
  for (const char c : word) {
    if (c == '"') text.append(backslashes + 1, '\\');
    backslashes = c == '\\' ? backslashes + 1 : 0;
    text += c;
  }
  return text.append(backslashes, '\\') + '"';
}

// Left to itself, Windows would try the current folder first.
std::wstring find_program(const std::string& name) {
  const std::wstring folders = widen(environment("PATH"));
  const std::wstring path = wide_result([&](wchar_t* into, DWORD size) {
    return SearchPathW(folders.c_str(), widen(name).c_str(), L".exe", size, into, nullptr);
  });
  if (path.empty()) throw ProgramNotFound(describe_error(ERROR_FILE_NOT_FOUND));
  return path;
}

Handle inheritable(HANDLE handle) {
  HANDLE copy = nullptr;
  DuplicateHandle(GetCurrentProcess(), handle, GetCurrentProcess(), &copy, 0, TRUE,
                  DUPLICATE_SAME_ACCESS);
  return Handle(copy);
}

// The program inherits its three streams and no other handle, or one that another thread is
// starting could hold its pipe open.
Handle start(const std::vector<std::string>& words, const std::array<HANDLE, 3>& streams,
             DWORD flags) {
  const std::wstring program = find_program(words.at(0));
  std::wstring line;
  for (const std::string& word : words) line += (line.empty() ? L"" : L" ") + widen(quoted(word));

  const std::array copies{inheritable(streams[0]), inheritable(streams[1]),
                          inheritable(streams[2])};
  std::vector<HANDLE> inherited;
  for (const Handle& copy : copies) {
    if (copy) inherited.push_back(copy.get());
  }
  SIZE_T size = 0;
  InitializeProcThreadAttributeList(nullptr, 1, 0, &size);
  std::vector<char> list(size);
  STARTUPINFOEXW startup{};
  startup.StartupInfo.cb = sizeof startup;
  startup.StartupInfo.dwFlags = STARTF_USESTDHANDLES;
  startup.StartupInfo.hStdInput = copies[0].get();
  startup.StartupInfo.hStdOutput = copies[1].get();
  startup.StartupInfo.hStdError = copies[2].get();
  startup.lpAttributeList = reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(list.data());
  check(InitializeProcThreadAttributeList(startup.lpAttributeList, 1, 0, &size) != 0);
  UpdateProcThreadAttribute(startup.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                            inherited.data(), inherited.size() * sizeof(HANDLE), nullptr, nullptr);
  PROCESS_INFORMATION process{};
  const BOOL started = CreateProcessW(program.c_str(), line.data(), nullptr, nullptr, TRUE,
                                      flags | EXTENDED_STARTUPINFO_PRESENT, nullptr, nullptr,
                                      &startup.StartupInfo, &process);
  const DWORD error = GetLastError();
  DeleteProcThreadAttributeList(startup.lpAttributeList);
  if (started == 0) throw Error(describe_error(error));
  CloseHandle(process.hThread);
  return Handle(process.hProcess);
}

int exit_status(const Handle& process) {
  WaitForSingleObject(process.get(), INFINITE);
  DWORD status = 1;
  GetExitCodeProcess(process.get(), &status);
  return static_cast<int>(status);
}

}  // namespace

int process_id() { return static_cast<int>(GetCurrentProcessId()); }

std::vector<std::string> command_line(std::span<char* const> /*argv*/) {
  int count = 0;
  const std::unique_ptr<wchar_t*, decltype(&LocalFree)> wide(
      CommandLineToArgvW(GetCommandLineW(), &count), LocalFree);
  check(wide != nullptr);
  std::vector<std::string> words;
  for (const wchar_t* word : std::span(wide.get(), count)) words.push_back(narrow(word));
  return words;
}

std::string environment(const std::string& name) {
  return narrow(wide_result([&](wchar_t* into, DWORD size) {
    return GetEnvironmentVariableW(widen(name).c_str(), into, size);
  }));
}

void set_environment(const std::string& name, const std::string& value) {
  SetEnvironmentVariableW(widen(name).c_str(), value.empty() ? nullptr : widen(value).c_str());
}

std::string own_binary() {
  static constexpr wchar_t kInThisBinary = 0;
  HMODULE module = nullptr;
  GetModuleHandleExW(
      GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
      &kInThisBinary, &module);
  std::wstring path(UNICODE_STRING_MAX_CHARS, L'\0');
  path.resize(GetModuleFileNameW(module, path.data(), static_cast<DWORD>(path.size())));
  return narrow(path);
}

// Windows has no table of symbols that spans a process.
void* find_symbol(const char* /*name*/) { return nullptr; }

// Windows cannot replace a process, so this one waits, and ends as the other does.
void replace_process(const std::vector<std::string>& words) {
  std::fflush(nullptr);
  const Handle process = start(words,
                               {GetStdHandle(STD_INPUT_HANDLE), GetStdHandle(STD_OUTPUT_HANDLE),
                                GetStdHandle(STD_ERROR_HANDLE)},
                               0);
  SetConsoleCtrlHandler(nullptr, TRUE);
  std::exit(exit_status(process));
}

// Standard error goes to a file, since a second pipe could fill up while we wait on the first.
struct ChildProcess::State {
  Handle process;
  Handle output;
  Descriptor errors = temporary_file();
};

ChildProcess::ChildProcess(const std::vector<std::string>& words)
    : state_(std::make_unique<State>()) {
  HANDLE reading = nullptr;
  HANDLE writing = nullptr;
  check(CreatePipe(&reading, &writing, nullptr, 1 << 16) != 0);
  state_->output.reset(reading);
  const Handle output(writing);
  const Descriptor nothing = open_to_read("NUL");
  state_->process =
      start(words, {handle_of(nothing.get()), output.get(), handle_of(state_->errors.get())},
            CREATE_NO_WINDOW);
}

ChildProcess::~ChildProcess() {
  if (!state_->process) return;
  TerminateProcess(state_->process.get(), 1);
  exit_status(state_->process);
}

std::size_t ChildProcess::read(std::span<char> into) {
  std::size_t done = 0;
  for (DWORD count = 0; done < into.size(); done += count) {
    const auto size = static_cast<DWORD>(std::min<std::size_t>(into.size() - done, MAXDWORD));
    if (ReadFile(state_->output.get(), &into[done], size, &count, nullptr) != 0) continue;
    check(GetLastError() == ERROR_BROKEN_PIPE);
    break;
  }
  return done;
}

ChildProcess::Exit ChildProcess::wait() {
  for (std::array<char, 4096> rest{}; read(rest) > 0;) {
  }
  const int status = exit_status(state_->process);
  state_->process.reset();
  return {status, read_all(state_->errors.get())};
}

}  // namespace thrum::os
