#include "extras/app/files.h"

#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace mini {
namespace {

namespace fs = std::filesystem;

bool isSameFile(const fs::path& a, const fs::path& b) {
  std::error_code error;
  if (fs::exists(a, error)) return fs::is_regular_file(a, error) && fs::equivalent(a, b, error);
  return fs::weakly_canonical(fs::absolute(a), error) ==
         fs::weakly_canonical(fs::absolute(b), error);
}

bool writeFile(const fs::path& path, string_view text, std::ios::openmode mode = {}) {
  std::ofstream file(path, std::ios::binary | mode);
  file << text;
  file.close();
  return !file.fail();
}

}  // namespace

void checkOutputFiles(const Command& command) {
  const string input = command.instance == "-" ? "/dev/stdin" : command.instance;
  const string& tree = command.tree;
  const string& stats = command.stats;
  for (const string& path : {tree, stats}) {
    if (path.empty()) continue;
    if (isSameFile(path, input)) throw Error(path + ": writing it would destroy the instance");
    if (!command.start.empty() && isSameFile(path, command.start))
      throw Error(path + ": writing it would destroy the start");
    std::error_code error;
    const fs::path target = fs::exists(path, error) ? fs::path(path)
                                                    : fs::absolute(path).parent_path() / "";
    if (fs::is_directory(path, error) || access(target.c_str(), W_OK) != 0)
      throw Error(path + ": cannot write the file");
  }
  if (!tree.empty() && !stats.empty() && isSameFile(tree, stats))
    throw Error(tree + ": --tree and --stats need a file each");
}

bool save(const string& path, string_view text) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  const bool isStream = isSameFile(path, "/dev/stdout") || isSameFile(path, "/dev/stderr");
  if (isStream || (fs::exists(status) && !fs::is_regular_file(status)))
    return writeFile(path, text, std::ios::app);
  const fs::path target = fs::weakly_canonical(fs::absolute(path), error);
  if (access(target.parent_path().c_str(), W_OK) != 0) return writeFile(target, text);
  const fs::path draft = target.parent_path() / cat(".mini-", getpid());
  bool saved = writeFile(draft, text);
  if (saved && fs::exists(status)) fs::permissions(draft, status.permissions(), error);
  saved = saved && rename(draft.c_str(), target.c_str()) == 0;
  fs::remove(draft, error);
  return saved;
}

}  // namespace mini
