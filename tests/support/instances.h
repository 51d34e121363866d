// Small instances as XCSP3 text, so that the reader is tested with them and others can read them.
#pragma once

#include "extras/globals/flat/full_problem.h"
#include "extras/globals/reading/full_reader.h"

namespace mini::test {

// Sanitized code is many times slower, so it takes only every kStride-th seed.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr int kStride = 7;
#else
constexpr int kStride = 1;
#endif

string tag(const string& opener, const string& text);  // the opener may have attributes
string wrap(const string& variables, const string& constraints, const string& goal = "");
string intension(const string& predicate);
string array(int size, const string& domain);  // named x
string queens(int n);

string joined(const auto& items, const char* separator = " ") {
  string text;
  for (const auto& item : items) text += cat(text.empty() ? "" : separator, item);
  return text;
}

FullInstance instanceOf(const string& xml);
FullProblem flattenAll(const FullInstance& instance, bool optimize = false);

// Every solution, by trying every assignment on the checker.
vector<vector<Value>> enumerate(const FullInstance& instance);
vector<vector<Value>> enumerate(const FullInstance& instance, const vector<int>& constraints);

}  // namespace mini::test
