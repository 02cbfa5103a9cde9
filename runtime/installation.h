// Finds what was installed with Thrum, wherever the installation has been moved.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace thrum {

// A path under the prefix of the program or library that this code is in, such as
// "share/thrum/patches", if it exists. A build folder is laid out like a prefix.
std::optional<std::filesystem::path> find_installed(const std::string& relative);

// The path of a program that belongs beside this one, whether or not it is there.
std::string sibling_program(const std::string& name);

// Where patches are looked for by name: the folders in THRUM_PATH, this installation's library,
// then thrum/patches in each of XDG_DATA_DIRS.
std::vector<std::filesystem::path> patch_folders();

// The patches in those folders and their subfolders, sorted, as "impacts/glass".
std::vector<std::string> library_patch_names();

// `name` itself if that is a file or starts with "/", "./", "../" or a drive; else the first NAME
// or NAME.yaml in patch_folders(); else `name`, for the caller to fail on. Throws Error when there
// is no such file, but a patch in those folders is spelled nearly so.
std::string find_patch(const std::string& name);

}  // namespace thrum
