#include <gtest/gtest.h>

#include "extras/app/instantiation.h"
#include "tests/support/answers.h"

namespace mini::test {
namespace {

constexpr const char* kThree = R"(<array id="x" size="[3]"> 0..2 </array>)";
constexpr const char* kGrid =
    R"(<array id="x" size="[2][2]"> 0..2 </array> <var id="i"> 0..2 </var>)";

uint64_t countOf(const string& variables, const string& constraints) {
  const string xml = wrap(variables, constraints);
  const Answer answer = bySolver(xml, optionsOf({}, Goal::Count));
  EXPECT_EQ(answer, byEnumeration(xml, Goal::Count)) << xml;
  return answer.count;
}

template <class Kind = Error> string errorOf(const string& xml) {
  try {
    Solver(Model::parse(xml, "f.xml")).solve();
  } catch (const Kind& error) {
    return error.what();
  }
  return "no error";
}

TEST(Reader, ArraysHaveHolesMixedDomainsAndLenders) {
  const string holed = R"(<array id="x" size="[3]"> <domain for="x[0]"> 1 5 </domain>
                          <domain for="x[2]"> 0..2 </domain> </array>)";
  EXPECT_EQ(countOf(holed, ""), 6);
  EXPECT_EQ(countOf(holed, tag("allDifferent", "x[]")), 5);
  EXPECT_EQ(countOf(R"(<var id="a"> 1 3..4 </var> <var id="b" as="a"/>)", intension("lt(a,b)")), 3);
  EXPECT_EQ(countOf(R"(<array id="x" size="[3]"> <domain for="x[1]"> 7 </domain>
                       <domain for="others"> 0 1 </domain> </array>)",
                    ""),
            4);
}

TEST(Reader, GroupsBlocksAndSlidesRepeatATemplate) {
  const string less = intension("lt(%0,%1)");
  const string differ = intension("ne(%0,%1)");
  EXPECT_EQ(countOf(kThree, tag("block", tag("group", less + tag("args", "x[0] x[1]") +
                                                          tag("args", "x[1..2]")))),
            1);
  EXPECT_EQ(countOf(kThree, tag("slide", tag("list", "x[]") + differ)), 12);
  EXPECT_EQ(countOf(kThree, tag("slide circular=\"true\"", tag("list", "x[]") + differ)), 6);
  const string sum = tag("sum", tag("list", "%...") + tag("condition", "(eq,%0)"));
  EXPECT_EQ(countOf(kThree, tag("group", sum + tag("args", "5 x[]"))), 3);
}

TEST(Reader, ASymbolMayHaveAnyMarkThatIsNotXcsp3s) {
  const string shirts =
      R"(<array id="x" size="[2]" type="symbolic"> navy off-white 7up St.John c++ </array>)";
  const string tuples = tag("supports", "(navy,off-white)(7up,c++)(St.John,sea-green)");
  EXPECT_EQ(countOf(shirts, tag("extension", tag("list", "x[]") + tuples)), 2);
  EXPECT_EQ(countOf(shirts, tag("extension", tag("list", "x[0]") + tag("supports", "7up c++"))),
            10);
  EXPECT_EQ(countOf(shirts, intension("in(x[0],set(off-white,7up))") + intension("ne(x[1],c++)")),
            8);
  EXPECT_EQ(countOf(shirts, tag("group", intension("eq(%0,%1)") + tag("args", "x[0] off-white") +
                                             tag("args", "x[1] 7up"))),
            1);
  const string answer = tag("instantiation", tag("list", "x[]") + tag("values", "7up off-white"));
  EXPECT_EQ(checkSolution(instanceOf(wrap(shirts, answer)), readLog(answer, "answer"), "answer"),
            nullopt);
}

TEST(Reader, AConstraintOverTooFewItemsToCompareHolds) {
  const string order = tag("operator", "lt");
  for (const string& list : {tag("list", ""), tag("list", "x[0]")})
    for (const string& constraint :
         {tag("lex", list + order), tag("ordered", list + order), tag("allEqual", list),
          tag("allEqual", list + tag("except", "0")), tag("allDifferent", list),
          tag("nValues", list + tag("condition", "(le,1)"))})
      EXPECT_EQ(countOf(kThree, constraint), 27) << constraint;
  for (const string& constraint :
       {tag("noOverlap", tag("origins", "") + tag("lengths", "")),
        tag("precedence", tag("list", "")),
        tag("binPacking", tag("list", "") + tag("sizes", "") + tag("condition", "(le,1)")),
        tag("binPacking", tag("list", "") + tag("sizes", "") + tag("limits", "1 2"))})
    EXPECT_EQ(countOf(kThree, constraint), 27) << constraint;
}

TEST(Reader, TablesAreStarredNegativeOrUnary) {
  EXPECT_EQ(countOf(kThree,
                    tag("extension", tag("list", "x[]") + tag("supports", "(0,*,1)( 2 , 2 , 2 )"))),
            4);
  EXPECT_EQ(
      countOf(kThree, tag("extension", tag("list", "x[]") + tag("conflicts", "(0,*,*)(2,2,2)"))),
      17);
  EXPECT_EQ(countOf(kThree, tag("extension", tag("list", "x[0]") + tag("conflicts", "-5..1"))), 9);
  EXPECT_EQ(countOf(kThree, tag("extension", tag("list", "x[]") + tag("supports", ""))), 0);
}

TEST(Reader, RareFormsAreLowered) {
  EXPECT_EQ(countOf(kThree, tag("allDifferent", tag("list", "x[]") + tag("except", "0"))), 13);
  EXPECT_EQ(countOf(kGrid, tag("allDifferent", tag("matrix", "x[][]"))), 18 * 3);
  EXPECT_EQ(countOf(kGrid, tag("allDifferent", tag("list", "x[0][]") + tag("list", "x[1][]"))),
            72 * 3);
  EXPECT_EQ(countOf(kThree, tag("sum", tag("list", "x[]") + tag("condition", "(notin,1..5)"))), 2);
  EXPECT_EQ(countOf(kThree, tag("instantiation", tag("list", "x[]") + tag("values", "1x2 0"))), 1);
  EXPECT_EQ(countOf(kThree, tag("element", tag("list", "x[]") + tag("value", "2"))), 19);
  EXPECT_EQ(countOf(kGrid, tag("element",
                               tag("matrix", "x[][]") + tag("index", "i i") + tag("value", "0"))),
            54);
  const string first = tag("list startIndex=\"1\"", "x[0][]") + tag("index rank=\"first\"", "i") +
                       tag("value", "0");
  EXPECT_EQ(countOf(kGrid, tag("element", first)), 5 * 9);
}

TEST(Reader, AnArgumentMayBeARangeOrASet) {
  const string sum = tag("sum", tag("list", "%0 %1") + tag("condition", "(in,%2)"));
  EXPECT_EQ(countOf(kThree, tag("group", sum + tag("args", "x[0] x[1] 3..9"))), 3 * 3);
  EXPECT_EQ(countOf(kThree, tag("group", sum + tag("args", "x[0] x[1] {0,4}"))), 2 * 3);
  EXPECT_EQ(countOf(kThree, tag("group", intension("in(%0,%1)") + tag("args", "x[0] set(0,2)"))),
            2 * 9);
}

TEST(Reader, AMatrixMayBeOneRowOrOneColumn) {
  const auto cell = [](const char* matrix, const char* index) {
    return tag("element", tag("matrix", matrix) + tag("index", index) + tag("value", "0"));
  };
  EXPECT_EQ(countOf(kGrid, tag("allDifferent", tag("matrix", "x[0][]"))), 6 * 27);
  EXPECT_EQ(countOf(kGrid, cell("x[1][]", "0 i")), 54);
  EXPECT_EQ(countOf(kGrid, cell("x[][1]", "i 0")), 54);
}

TEST(Reader, TheObjectiveDecidesWhateverTheTypeSays) {
  string xml = wrap(kThree, "", tag("maximize", "x[0]"));
  EXPECT_EQ(solve(xml.replace(xml.find("COP"), 3, "CSP")).bound, 2);
  xml = wrap(kThree, "");
  EXPECT_EQ(solve(xml.replace(xml.find("\"CSP") + 1, 3, "COP")).status, Status::Satisfiable);
}

TEST(Reader, EqualTablesAreStoredOnce) {
  const auto table = [](const char* list) {
    return tag("extension", tag("list", list) + tag("supports", "(0,1)"));
  };
  const FullInstance instance = instanceOf(wrap(kThree, table("x[0] x[1]") + table("x[2] x[1]")));
  EXPECT_EQ(instance.constraints()[0].table, instance.constraints()[1].table);
}

TEST(Reader, ErrorsNameTheLineAndTheWord) {
  const vector<pair<string, string>> cases = {
      {intension("lt(x[0],y)"), "undeclared variable 'y'"},
      {intension("lt(x[0],x[3])"), "index out of range in 'x[3]'"},
      {intension("less(x[0],1)"), "unknown operator 'less'"},
      {intension("lt(x[0],1"), "expected ')' at the end"},
      {intension("sub(x[0])"), "'sub' cannot take 1 operands"},
      {intension("lt(x[0],−1)"), "typographic minus"},
      {intension("lt(x[0],99999999999999999999999)"), "'99999999999999999999999' is too long"},
      {intension("lt(x[0],pow(10,30))"), "limit of 2000000000000000000"},
      {intension("eq(pow(9,mul(x[0],50)),pow(7,mul(x[1],50)))"), "limit of 2000000000000000000"},
      {tag("extension", tag("list", "x[]") + tag("supports", "(0,1)")),
       "'(0,1)' should have length 3"},
      {tag("sum", tag("list", "x[]") + tag("coeffs", "1 2") + tag("condition", "(eq,1)")),
       "2 item(s) instead of 3"},
      {tag("group", intension("lt(%0,%2)") + tag("args", "x[0] x[1]")), "'%2' has no argument"},
      {tag("alldifferent", "x[]"), "wrong letter case: write 'allDifferent'"},
      {tag("allDifferent", "1x4000000000"), "limit of 10000000"},
  };
  for (const auto& [constraint, cause] : cases) {
    const string error = errorOf(wrap(kThree, constraint));
    EXPECT_TRUE(error.starts_with("f.xml:3: ") && error.find(cause) != string::npos) << error;
  }
}

TEST(Reader, WhatItLacksIsNamed) {
  const string two = tag("minimize", "x[0]") + tag("minimize", "x[1]");
  const vector<pair<string, string>> cases = {
      {wrap(kThree, tag("stretch", "")), "<stretch>"},
      {wrap(kThree, tag("intension reifiedBy=\"x[0]\"", "lt(x[1],1)")), "'reifiedBy'"},
      {wrap(R"(<var id="c" type="real"> [0,1] </var>)", ""), "'real' variables"},
      {wrap(kThree, "", two), "several objectives"},
      {wrap(kThree, "", tag("minimize type=\"lex\"", "x[]")), "'lex'"},
      {"<instance> <presentation/> </instance>", "XCSP 2.1"},
  };
  for (const auto& [xml, form] : cases)
    EXPECT_NE(errorOf<Unsupported>(xml).find(form), string::npos) << form;
}

TEST(Checker, NamesWhatIsWrongWithASolution) {
  const FullInstance instance = instanceOf(
      wrap(kThree, tag("allDifferent", "x[]"), tag("minimize", "x[0]")));
  const auto verdict = [&](const string& values, const string& cost = "2") {
    const string body = tag("list", "x[]") + tag("values", values);
    const string log = "s SATISFIABLE\nv " + tag("instantiation cost=\"" + cost + "\"", body);
    return checkSolution(instance, readLog(log, "out"), "out");
  };
  EXPECT_EQ(verdict("2 0 1"), nullopt);
  EXPECT_EQ(verdict("2 0x2"), "violated constraint #1 (line 3): allDifferent(x[0],x[1],x[2])");
  EXPECT_EQ(verdict("2 0 3"), "x[2] is outside its domain");
  EXPECT_EQ(verdict("2 0 *"), "x[2] has no value");
  EXPECT_EQ(verdict("2 0 1", "0"), "the cost is 2, not 0");
  EXPECT_THROW(verdict("2 0"), Error);
}

TEST(Reader, AMatrixHasItsShapeHoweverItsIndicesAreSpaced) {
  const auto differ = [](const char* matrix) {
    return countOf(R"(<array id="x" size="[2][3]"> 0 1 </array>)",
                   tag("element", tag("matrix", matrix) + tag("index", "1 0") + tag("value", "1")));
  };
  for (const char* column : {"x[][0]", "x[][ 0]", "x[ ][0 ]", "x[0..1][+0]", "x[][0..0]"})
    EXPECT_EQ(differ(column), 32) << column;
  EXPECT_EQ(differ("x[0][ ]"), 0);
}

TEST(Reader, OriginsMayBeAMatrixInCompactForm) {
  const string boxes = tag("origins", "x[][]") + tag("lengths", "(2,1)(1,2)(1,1)");
  EXPECT_EQ(countOf(R"(<array id="x" size="[3][2]"> 0..2 </array>)", tag("noOverlap", boxes)), 324);
}

TEST(Reader, ALabelMayBeARangeOrASet) {
  for (const char* labels : {"0..1", "{0,1}", "{0..1}", "{ 1 , 0 }"}) {
    const string automaton = tag("list", "x[]") +
                             tag("transitions", cat("(a,", labels, ",a)(a,2,b)(b,3,b)")) +
                             tag("start", "a") + tag("final", "b");
    EXPECT_EQ(countOf(array(4, "0..3"), tag("regular", automaton)), 15) << labels;
  }
}

TEST(Reader, ValidFormsBeyondTheCoreAreUnsupported) {
  const string list = tag("list", "x[]");
  const string limit = tag("condition", "(le,2)");
  const vector<string> forms = {
      tag("maximum", list + tag("index", "x[0]")),
      tag("minimum", list + tag("index", "x[0]") + limit),
      tag("allEqual", list + list),
      tag("nValues", list + list + limit),
      tag("cardinality",
          tag("matrix", "(x[0],x[1])") + tag("values", "0") + tag("rowOccurs", "(1)")),
      tag("cumulative", tag("origins", "x[]") + tag("machines", "x[]")),
      intension("eq(sqrt(x[0]),1)")};
  for (const string& form : forms)
    EXPECT_PRED_FORMAT2(testing::IsSubstring,
                        "f.xml:3: unsupported: ", errorOf<Unsupported>(wrap(kThree, form)));
}

TEST(Reader, NothingIsDroppedInSilence) {
  const string slide = tag("slide", tag("list collect=\"3\"", "x[]") + intension("lt(%0,%1)"));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "has 3 items, but its template takes 2",
                      errorOf(wrap(kThree, slide)));
  for (const char* reference : {"&#0;", "&#x00;", "&#1;", "&#4294967296;"})
    EXPECT_PRED_FORMAT2(
        testing::IsSubstring, "is no character",
        errorOf(wrap(kThree, tag("allDifferent", cat("x[0] x[1]", reference, " x[2]")))));
  EXPECT_EQ(countOf(kThree, tag("allDifferent", "x[0]&#32;x[1]&#xA;x[2]")), 6);
}

TEST(Log, IsReadThroughColoursStampsAndAnyLineEnd) {
  const string solution = "<instantiation> <list> v </list> <values> 3 </values> </instantiation>";
  for (const char* stamp :
       {"", "0.12/0.13\t", "[ 12:00:01] ", "Dec 25 10:00:00 ", "2026-01-01T12:00:00Z "}) {
    for (const char* end : {"\n", "\r", "\r\n"}) {
      const Log log = readLog(
          cat(stamp, "c v 1", end, stamp, "\x1B[92mo\x1B[0m 3", end, stamp, "s OPTIMUM FOUND", end,
              stamp, "v ", solution, end, stamp, "v <instantiation> <li"),
          "log");
      EXPECT_EQ(log.solution, "\n\n\n" + solution);
      EXPECT_EQ(log.cost, 3);
      EXPECT_TRUE(log.claimsOptimum);
    }
  }
}

TEST(Log, MustAgreeWithItsSolution) {
  const string holed = R"(<array id="x" size="[2]"> <domain for="x[0]"> 1 5 </domain> </array>)";
  const FullInstance instance = instanceOf(wrap(holed, "", tag("minimize", "x[0]")));
  const auto faultOf = [&](const char* cost, const char* values) {
    const string solution = tag("instantiation", tag("list", "x[]") + tag("values", values));
    return checkSolution(instance, readLog(cat("o ", cost, "\nv ", solution), "log"), "log")
        .value_or("");
  };
  EXPECT_EQ(faultOf("5", "5 *"), "");
  EXPECT_EQ(faultOf("1", "5 *"), "the cost is 5, but the last o line says 1");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "a hole", faultOf("5", "5 0"));
}

}  // namespace
}  // namespace mini::test
