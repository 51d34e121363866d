#include "tests/checking/starvation.h"

#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>

#include "extras/app/mini_extend.h"

namespace mini::test {
namespace {

// Parent and child share it.
struct Meter {
  Starvation starvation;
  std::atomic<Value> requests = 0;
};

Meter* meter = nullptr;  // only in the child

[[maybe_unused]] void* allocate(size_t size) {
  if (meter != nullptr) {
    const Value number = ++meter->requests;
    const auto [first, lasts] = meter->starvation;
    if (number == first || (number > first && lasts)) return nullptr;
  }
  return std::malloc(size);
}

}  // namespace

Transcript runStarved(vector<string> words, Starvation starvation) {
  vector<char*> arguments;
  arguments.reserve(words.size());
  for (string& word : words) arguments.push_back(word.data());
  void* page = mmap(nullptr, sizeof(Meter), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1,
                    0);
  Meter* shared = new (page) Meter{starvation};
  std::FILE* output = std::tmpfile();
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child == 0) {
    dup2(fileno(output), STDOUT_FILENO);
    meter = shared;
    runCommandLine(narrow(arguments.size()), arguments.data());
  }
  int status = 0;
  waitpid(child, &status, 0);
  Transcript transcript = {WIFEXITED(status) ? WEXITSTATUS(status) : -1, "", shared->requests};
  std::fseek(output, 0, SEEK_SET);
  for (int c = std::fgetc(output); c != EOF; c = std::fgetc(output))
    transcript.output += static_cast<char>(c);
  std::fclose(output);
  munmap(page, sizeof(Meter));
  return transcript;
}

}  // namespace mini::test

// The sanitizers have allocators of their own, so with them nothing fails.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
// NOLINTNEXTLINE(misc-new-delete-overloads,cert-dcl54-cpp): the usual delete frees it
void* operator new(std::size_t size) {
  void* block = mini::test::allocate(size);
  return block != nullptr ? block : throw std::bad_alloc();
}
#endif
