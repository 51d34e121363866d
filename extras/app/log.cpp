#include "extras/app/log.h"

#include <sstream>

#include "extras/app/source.h"
#include "xcsp/scanner.h"

namespace mini {
namespace {

constexpr char kEscape = 0x1B;
constexpr int kLongestStamp = 6;  // in words

// Without the sequences that colour a terminal, and with each line ending in a line feed.
string plainLines(const string& text) {
  string plain;
  for (size_t at = 0; at < text.size(); ++at) {
    if (text[at] == kEscape)
      at = std::min(text.find_first_not_of("[0123456789;?", at + 1), text.size());
    else if (text[at] != '\r') plain += text[at];
    else if (text[at + 1] != '\n') plain += '\n';
  }
  return plain;
}

// The line from its letter on, which may stand behind a timestamp; or empty.
string_view withoutStamp(string_view line) {
  bool hasDigit = false;
  for (int words = 0; words <= kLongestStamp; ++words) {
    line.remove_prefix(std::min(line.find_first_not_of(kBlanks), line.size()));
    const string_view word = line.substr(0, line.find_first_of(kBlanks));
    if (word.size() == 1 && string_view("cdosv").find(word) != string_view::npos)
      return words == 0 || hasDigit ? line : "";
    if (word.starts_with('<')) break;
    hasDigit = hasDigit || word.find_first_of("0123456789") != string_view::npos;
    line.remove_prefix(word.size());
  }
  return "";
}

// Only the last one that is closed counts, since a log may be cut off anywhere.
string lastInstantiation(const string& text, string_view name) {
  constexpr string_view kCloser = "</instantiation>";
  const size_t end = text.rfind(kCloser);
  const size_t start = end == string::npos ? end : text.rfind("<instantiation", end);
  if (start == string::npos) Location{name}.fail("there is no complete <instantiation>");
  const string blankLines(countLineEnds(string_view(text).substr(0, start)), '\n');
  return blankLines + text.substr(start, end + kCloser.size() - start);
}

}  // namespace

Log readLog(string bytes, string_view name) {
  const string text = plainLines(toUtf8(std::move(bytes), name, kEscape));
  Log log;
  string values;  // what is on the v lines, which keep their numbers
  std::istringstream lines(text);
  for (string stamped; std::getline(lines, stamped); values += '\n') {
    const string line(withoutStamp(stamped));
    Value cost = 0;
    if (line.starts_with('v')) values += line.substr(1);
    if (line.starts_with('o') && std::istringstream(line.substr(1)) >> cost) log.cost = cost;
    if (line.starts_with('s')) log.claimsOptimum = line.find("OPTIMUM") != string::npos;
  }
  if (values.find("<instantiation") == string::npos) return {lastInstantiation(text, name)};
  log.solution = lastInstantiation(values, name);
  return log;
}

}  // namespace mini
