#include "tests/engine/mapping/mapped.hpp"

namespace weir::testing {
namespace {

using Catch::Matchers::StartsWith;

constexpr const char* levels = "CONSTRUCT { :s :name ?name ; :level ?l } { BIND(xsd:decimal(?water_level) AS ?l) }";
constexpr const char* cleanText =
    "time,name,water_level\n2026-01-31T09:30:00Z,Brück,2.5\n2026-01-31T13:40:00Z,Ford,-1234.5\n";
constexpr const char* expected =
    "2026-01-31T09:30:00Z <u:s> <u:name> \"Brück\"|<u:s> <u:level> \"2.5\"^^<#decimal>|\n"
    "2026-01-31T13:40:00Z <u:s> <u:name> \"Ford\"|<u:s> <u:level> \"-1234.5\"^^<#decimal>|\n";

/// The values of a column that is cast, with spaces between them.
std::string cast(const std::string& type, const std::string& rows, const std::string& more = "") {
  const Mapping mapping(byTemplate("CONSTRUCT { [] :p ?o } { BIND(xsd:" + type + "(?v) AS ?o) }", more), {});
  return outcome([&] {
    const Statements statements = mapping.read(rows, {});
    std::string values;
    for (const Statement& statement : statements.list)
      values.append(values.empty() ? "" : " ").append(statement.object.text());
    return values;
  });
}

std::string timeOf(const std::string& cells, const std::string& more = "") {
  const std::string result = mapped(byTemplate("CONSTRUCT { :s :p :o } {}", more), "time\n" + cells);
  return result.substr(0, result.find(" <u:s>"));
}

}  // namespace

TEST_CASE("a spreadsheet's CSV gives the elements of a clean file") {
  static const std::string clean = cleanText;
  const std::string text = GENERATE(
      as<std::string>(), clean, "\xEF\xBB\xBF" + clean, "# Exported today\nLevels, by \"station\n\n" + clean,
      clean.substr(0, clean.rfind("2026")) + "\xEF\xBB\xBFtime,name,water_level\n" + clean.substr(clean.rfind("2026")),
      "Report;;\r\n;;\r\nTIME;Name;Water Level;\r\n31.01.2026 09:30;Brück;2,5;\r\n\r\n31.01.2026 "
      "13:40;Ford;-1.234,5;\r\n;;;\r\n",
      "sep=|\nwaterLevel|x|name|time\n2.5E+00||Brück|2026/01/31 9:30\n\u22121\u00A0234,5|y|Ford|2026-01-31 14:40+01",
      "time\tname\twater-level\r1/31/2026 9:30 AM\t Brück \t2.5\r1/31/2026 1:40:00 PM\tFord\t-1,234.5\r",
      "\"time\", \"name\", \"water\nlevel\"\n1769851800000, \"Brück\", \"2,5\"\n1769866800000, \"Ford\" , "
      "\"-1234,5\"\n",
      encoded(U"\uFEFFtime\tname\twater_level\r\n2026-01-31 09:30\tBrück\t2.5\r\n2026-01-31 13:40\tFord\t-1234.5", 2,
              false));
  INFO(text);
  CHECK(mapped(byTemplate(levels), text) == expected);

  const Mapping mapping(byTemplate(levels), {});
  std::string inBlocks;
  mapping.readBlocks(inPieces(text, 1), {}, {}, [&](Statements&& block) { inBlocks += elementsOf(std::move(block)); });
  CHECK(inBlocks == expected);
}

TEST_CASE("quoted cells keep their separators, quotes and lines, and an empty cell is unbound") {
  CHECK(mapped(byTemplate("CONSTRUCT { :s :a ?a ; :b ?b } {}"), "a,b\r\n\"1,5 \"\"x\"\"\r\n\r\ny\",\n5\" pipe,007\n") ==
        "<u:s> <u:a> \"1,5 \"x\"\n\ny\"|\n<u:s> <u:a> \"5\" pipe\"|<u:s> <u:b> \"007\"|\n");
}

TEST_CASE("a faulty table is refused with its line and cause") {
  static const std::string clean = cleanText;
  const auto [text, error] = GENERATE(table<std::string, std::string>({
      {"Title\ntime,name,level\n",
       "2:0 the header has no column for 'water_level', which the mapping reads; it has: time | name | level"},
      {"2026-01-31,a,1\n", "1:0 this is neither RDF, JSON, nor CSV with a header"},
      {"time,Name,NAME,water_level\n", R"(1:0 the columns 2 ("Name") and 3 ("NAME") could both be the field 'name')"},
      {clean + "2026-02-01,a,2,5\n", "4:0 the row has 4 cells, but there are 3 columns"},
      {clean + "2026-02-01,\"a,1\n\n", "4:0 a quote that opens a cell in this row is never closed"},
      {clean + "2026-02-01,\"a\"b,1\n", "4:0 text follows a closing quote"},
      {clean + "Total,,3\n", "4:0 \"Total\" is not a time"},
      {clean + ",a,3\n", "4:0 the record has no time in its field 'time'"},
      {clean + "2026-02-01,a,n/a\n",
       "4:0 the BIND of ?l on line 1 of the template has no value for ?water_level = \"n/a\""},
      {clean + "2026-02-01,\xE9,1\n", "4:12 the byte 0xE9 is not valid UTF-8"},
      {"PK\x03\x04", "0:0 this looks like a zip archive"},
  }));
  CHECK_THAT(mapped(byTemplate(levels), text), StartsWith(error));
  CHECK_THAT(mapped(byTemplate(levels), clean + "2026-02-01,a"),
             Catch::Matchers::EndsWith("line 4: the row lacks its last cells, which count as empty\n"));
}

TEST_CASE("with columns, a header is not needed") {
  static const std::string clean = cleanText;
  const mapping::Settings settings = byTemplate(levels, "'columns': ['time', 'name', 'Water level']");
  CHECK(mapped(settings, clean) == expected);
  CHECK(mapped(settings, clean.substr(clean.find('\n'))) == expected);
  CHECK(mapped(settings, "2026-01-31 09:30;\"Brück\";2,5\n2026-01-31 13:40;Ford;-1234,5") == expected);
  CHECK_THAT(mapped(settings, "2026-01-31,a"), StartsWith("1:0 the row does not have the 3 cells"));
  CHECK(cast("decimal", "21,5", "'columns': ['v']") == "21.5");
  CHECK_THAT(mapped(byTemplate(levels, "'columns': ['name']"), clean),
             StartsWith("0:0 'columns' has no column for 'water_level'"));
}

TEST_CASE("a mark that may be a decimal one or group thousands is settled by the other numbers, or refused") {
  CHECK(cast("decimal", "v;w\n1,234;\n2,5;") == "1.234 2.5");
  CHECK(cast("decimal", "v;w\n2,5;\n1.234;") == "2.5 1234");
  CHECK(cast("decimal", "v;w\n1.234;\n2.5;") == "1.234 2.5");
  CHECK(cast("decimal", "v,w\n1.234,\n0.125,") == "1.234 0.125");
  CHECK(cast("decimal", "v,w\n\"1,234\",\n2.5,") == "1234 2.5");
  CHECK(cast("decimal", "v;w\n1,234;", "'decimal': '.'") == "1234");
  CHECK(cast("decimal", "v;w\n1,234;", "'decimal': ','") == "1.234");
  for (const std::string rows : {"v;w\n1,234;", "v;w\n1.234;", "v,w\n\"1,234\",", "v\tw\n1.234\t\n2,5\t"}) {
    CHECK_THAT(cast("decimal", rows), StartsWith("2:0 the mark in \"1"));
  }
  CHECK_THAT(cast("decimal", "v;w\n2.5;", "'decimal': ','"), StartsWith("2:0 the BIND"));
  CHECK_THAT(cast("decimal", "v;w\n1,23,4;"), StartsWith("2:0 the BIND"));
}

TEST_CASE("casts read what spreadsheets write, and lose nothing") {
  CHECK(cast("integer", "v\n12.0\n1.2E+01\n1 000") == "12 12 1000");
  CHECK_THAT(cast("integer", "v\n12.5"), StartsWith("2:0 the BIND"));
  CHECK_THAT(cast("byte", "v\n300"), StartsWith("2:0 the BIND"));
  CHECK(cast("double", "v\n2,5\n-INF") == "2.5E0 -INF");
  CHECK(cast("boolean", "v\nTRUE\nFalse") == "true false");
  CHECK(cast("dateTime", "v\n31.1.2026 9:30 +0100\n2026-01-31") == "2026-01-31T09:30:00+01:00 2026-01-31T00:00:00");
  CHECK(cast("date", "v\n31/01/2026") == "2026-01-31");
  CHECK(mapped(byTemplate("CONSTRUCT { :s :p ?o } { BIND(STRDT(?v, xsd:decimal) AS ?o) }"), "v\n2,50") ==
        "<u:s> <u:p> \"2.50\"^^<#decimal>|\n");
}

TEST_CASE("a time is read in its usual spellings, and never guessed") {
  CHECK(timeOf("2026-01-31T09:30:00,25+0100") == "2026-01-31T08:30:00.25Z");
  CHECK(timeOf("2026-01-31 12:05 AM UTC") == "2026-01-31T00:05:00Z");
  CHECK(timeOf("3.4.2026") == "2026-04-03T00:00:00Z");
  CHECK(timeOf("03/04/2026\n13/04/2026") == "2026-04-03T00:00:00Z");
  CHECK(timeOf("03/04/2026", "'dateOrder': 'mdy'") == "2026-03-04T00:00:00Z");
  CHECK(timeOf("1769851800.25", "'timeUnit': 's'") == "2026-01-31T09:30:00.25Z");
  CHECK(timeOf("1769851800000001", "'timeUnit': 'us'") == "2026-01-31T09:30:00.000001Z");
  CHECK_THAT(timeOf("03/04/2026"), StartsWith("2:0 the date \"03/04/2026\" may start with its day or its month"));
  CHECK_THAT(timeOf("03/04/2026\n03/14/2026"), StartsWith("2:0 the date"));
  CHECK_THAT(timeOf("1769851800"), StartsWith("2:0 the time 1769851800 is too small for milliseconds"));
  CHECK_THAT(timeOf("1769851800000001"), StartsWith("2:0 the time 1769851800000001 is out of range"));
  CHECK_THAT(timeOf("31.02.2026"), StartsWith("2:0 \"31.02.2026\" is not a time"));
  CHECK_THAT(timeOf("01/02/26"), StartsWith("2:0 \"01/02/26\" is not a time"));
}

}  // namespace weir::testing
