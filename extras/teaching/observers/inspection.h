// What the page for a browser asks of a model, apart from solving it. The answers are JSON.
#pragma once

#include "extras/globals/reading/full_instance.h"

namespace mini {

// Propagation with AC3 at the root, and after each of the decisions, which are a variable and its
// value. It has "variables", each {name, domain, symbolic, own}, "symbols", "constraints", each
// {text, kind, scope}, and "events": [queue, c], [run, c], [remove, c, x, ranges], [fail, c, x] and
// [decide, x, value]. It throws TooLarge beyond what a page can show.
string propagationOf(const FullInstance& instance, const vector<pair<int, Value>>& decisions);

// Takes a word for each variable, where "*" is no value. It has "variables", by name, "broken", a
// line for each fault, "unchecked", the number of constraints that lack a value, and "cost".
string verdictOn(const FullInstance& instance, const vector<string>& words);

}  // namespace mini
