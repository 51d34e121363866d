
// The notation's text, as a list of tokens for each statement. A statement goes on past the end of its line within
// brackets, or after an operator, a comma or a colon.

class NotationError extends Error {
  constructor(line, cause) {
    super(cause);
    this.line = line;
  }
}

const TOKEN = /\d+|[A-Za-z]\w*|<->|->|\.\.|[<>=!]=|\S/gu;
const SPELLINGS = new Map([["==", "="], ["≠", "!="], ["≤", "<="], ["≥", ">="], ["−", "-"], ["×", "*"], ["∈", "in"]]);
const OPEN_END = /^(?:[-+*/%^,:=<>]|[<>!]=|<?->|\.\.|and|or|in)$/;
const MOST_LINES_QUOTED = 3;
const linesOf = text => text.split(/\r\n?|\n/);

function statementsIn(text) {
  const statements = [[]];
  let depth = 0;
  linesOf(text).forEach((content, i) => {
    const tokens = statements.at(-1);
    for (const [word] of content.split("#")[0].matchAll(TOKEN)) {
      tokens.push({word: SPELLINGS.get(word) ?? word, line: i + 1});
      if ("([{".includes(word)) depth += 1;
      if (")]}".includes(word)) depth -= 1;
    }
    if (tokens.length > 0 && depth <= 0 && !OPEN_END.test(tokens.at(-1).word)) statements.push([]);
  });
  return statements.filter(tokens => tokens.length > 0);
}

// By line, from 1: the text from there to the end of its statement.
function quotationsOf(text) {
  const lines = linesOf(text).map(line => line.trim());
  const quotations = [];
  for (const tokens of statementsIn(text)) {
    const last = tokens.at(-1).line;
    for (let line = tokens[0].line; line <= last; line += 1) {
      const end = Math.min(last, line + MOST_LINES_QUOTED - 1);
      quotations[line] = lines.slice(line - 1, end).join(" ") + (end < last ? " …" : "");
    }
  }
  return quotations;
}
