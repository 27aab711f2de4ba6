#include <initializer_list>

#include "tests/engine/expression/fixture.hpp"
#include "tests/support/catch.hpp"

namespace weir::test {
namespace {

struct Case {
  const char* expression;
  const char* expected;
};

constexpr const char* yes = "boolean true";
constexpr const char* no = "boolean false";
constexpr const char* error = "error";

void check(std::initializer_list<Case> cases) {
  ExpressionFixture fixture;
  for (const auto& [expression, expected] : cases) {
    INFO(expression);
    CHECK(fixture.show(fixture.term(expression)) == expected);
  }
}

}  // namespace

TEST_CASE("integers and decimals are exact") {
  check({
      {"0.1 + 0.2", "decimal 0.3"},
      {"1.50", "decimal 1.50"},
      {"1.50 * 2", "decimal 3"},
      {"7 - 10", "integer -3"},
      {"6 / 3", "decimal 2"},
      {"2 / 3", "decimal 0.666666666666666666"},
      {"-1 / 8", "decimal -0.125"},
      {"0.000000000000000000000001 / 3", "decimal 0.00000000000000000000000033333333333333333"},
      {"1000000000000000000000000000000 / 3", "decimal 333333333333333333333333333333.333333333333333333"},
      {"1 / 0", error},
      {"9223372036854775807 + 1", "integer 9223372036854775808"},
      {"99999999999999999999999999999999999999 + 1", "integer 100000000000000000000000000000000000000"},
      {"100000000000000000000000000000000000000000 - 100000000000000000000000000000000000000001", "integer -1"},
      {"100000000000000000001 * -100000000000000000001", "integer -10000000000000000000200000000000000000001"},
      {"0.00000000000000000001 * 0.00000000000000000001", "decimal 0.0000000000000000000000000000000000000001"},
      {"'1'^^xsd:byte + '2'^^xsd:short", "integer 3"},
      {"+'007'^^xsd:int", "integer 7"},
      {"'128'^^xsd:byte + 0", error},
      {"'1.0'^^xsd:integer + 0", error},
      {"'.'^^xsd:decimal + 0", error},
      {"'1' + 1", error},
      {"ABS(-1.50)", "decimal 1.5"},
      {"CEIL(-1.6)", "decimal -1"},
      {"FLOOR(-1.2)", "decimal -2"},
      {"ROUND(2.5)", "decimal 3"},
      {"ROUND(-2.5)", "decimal -2"},
      {"FLOOR(-0.00000000000000000000000000000000000000000001)", "decimal -1"},
  });
}

TEST_CASE("floats and doubles follow IEEE 754") {
  check({
      {"1 + 1.5e0", "double 2.5E0"},
      {"0.1e0 + 0.2e0", "double 3.0000000000000004E-1"},
      {"'0.1'^^xsd:float + 0.2", "float 3.0E-1"},
      {"'0.1'^^xsd:float + 0e0", "double 1.0000000149011612E-1"},
      {"-1e0 / 0", "double -INF"},
      {"0e0 / 0", "double NaN"},
      {"-(0e0)", "double -0.0E0"},
      {"1e999 + 0", "double INF"},
      {"1e-999 + 0", "double 0.0E0"},
      {"4.9e-324 + 0", "double 5.0E-324"},
      {"'inf'^^xsd:double + 0", error},
      {"'1e'^^xsd:double + 0", error},
      {"ROUND(0.49999999999999994e0)", "double 0.0E0"},
      {"ROUND(-0.3e0)", "double -0.0E0"},
      {"math:sqrt(16)", "double 4.0E0"},
      {"math:pow(2, 10)", "double 1.024E3"},
      {"math:log(0)", "double -INF"},
      {"math:atan2(0, -1) = math:pi()", yes},
      {"math:sin('0')", error},
  });
}

TEST_CASE("logic has three values") {
  check({
      {"?none || true", yes},
      {"?none || false", error},
      {"?none && false", no},
      {"true && ?none", error},
      {"!?none", error},
      {"!''", yes},
      {"!'a'@en", no},
      {"!0.0", yes},
      {"!'NaN'^^xsd:double", yes},
      {"!'x'^^xsd:integer", yes},
      {"!'maybe'^^xsd:boolean", yes},
      {"!'x'^^:type", error},
      {"!:x", error},
      {"BOUND(?none)", no},
      {"IF(1, 01, 1 / 0)", "integer 01"},
      {"IF(1 / 0, 1, 2)", error},
      {"COALESCE(?none, 1 / 0, 'x')", "'x'"},
      {"COALESCE()", error},
      {"2 IN (1 / 0, 2.0)", yes},
      {"2 IN (1 / 0, 3)", error},
      {"2 IN (:x, 'x')", no},
      {"2 NOT IN (1 / 0, 2)", no},
      {"?none NOT IN ()", yes},
  });
}

TEST_CASE("comparison is by value, in an open world") {
  check({
      {"1 = 1.0e0", yes},
      {"0.1 = '0.1'^^xsd:float", yes},
      {"10000000000000000000000000000000000000000.1 > 10000000000000000000000000000000000000000", yes},
      {"-10000000000000000000000000000000000000000 < -9.5", yes},
      {"'NaN'^^xsd:double = 'NaN'^^xsd:double", no},
      {"'NaN'^^xsd:double != 'NaN'^^xsd:double", yes},
      {"'NaN'^^xsd:double >= 1", no},
      {"'1'^^xsd:boolean = true", yes},
      {"false < true", yes},
      {"'z' < 'é'", yes},
      {"'a' <= 'a'", yes},
      {"'a'@en = 'a'@EN", yes},
      {"'a'@en = 'a'", no},
      {"'a'@en < 'b'@fr", error},
      {"1 = '1'", no},
      {"1 < '2'", error},
      {":x < :y", error},
      {":x != 'x'^^:type", yes},
      {"'x'^^:type = 'x'^^:type", yes},
      {"'x'^^:type != 'y'^^:type", error},
      {"'x'^^:type != 'x'@en", yes},
      {"'x'^^xsd:integer = 1", error},
      {"sameTerm(1, 01)", no},
      {"sameTerm(1 + 1, 2)", yes},
  });
}

TEST_CASE("terms are taken apart and built") {
  check({
      {"isIRI(:x) && isLiteral(1) && !isBlank(:x)", yes},
      {"isNumeric('1200'^^xsd:byte)", no},
      {"STR(:x)", "'http://example.org/x'"},
      {"STR(01.50)", "'01.50'"},
      {"LANG('a'@en-GB)", "'en-gb'"},
      {"LANG(:x)", error},
      {"DATATYPE('a') = xsd:string", yes},
      {"DATATYPE('1'^^xsd:byte) = xsd:byte", yes},
      {"DATATYPE('a'@en)", "<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>"},
      {"IRI('../x')", "<http://example.org/x>"},
      {"IRI('a b')", error},
      {"IRI('x'@en)", error},
      {"STRDT('5', xsd:integer) + 1", "integer 6"},
      {"STRDT('a', xsd:string)", "'a'"},
      {"STRDT('a', DATATYPE('a'@en))", error},
      {"STRLANG('a', 'de-CH-1996')", "'a'@de-ch-1996"},
      {"STRLANG('a', '')", error},
      {"STRLANG('a', 'en-')", error},
      {"STRLANG('a', 'e n')", error},
      {"STRLANG('a'@en, 'fr')", error},
  });
}

TEST_CASE("casts") {
  check({
      {"xsd:integer(' 42 ')", "integer 42"},
      {"xsd:integer('1.5')", error},
      {"xsd:integer(-1.9)", "integer -1"},
      {"xsd:integer(-2.5e20)", "integer -250000000000000000000"},
      {"xsd:integer('INF'^^xsd:double)", error},
      {"xsd:decimal('+33.3300')", "decimal 33.33"},
      {"xsd:decimal('1e0')", error},
      {"xsd:decimal(1.1e-3)", "decimal 0.0011"},
      {"xsd:decimal('0.1'^^xsd:float)", "decimal 0.1"},
      {"xsd:double(true)", "double 1.0E0"},
      {"xsd:float(1e300)", "float INF"},
      {"xsd:boolean('0')", no},
      {"xsd:boolean(-0.5)", yes},
      {"xsd:boolean('yes')", error},
      {"xsd:string(1.0)", "'1'"},
      {"xsd:string(1.25e2)", "'125'"},
      {"xsd:string(1e6)", "'1.0E6'"},
      {"xsd:string(:x)", "'http://example.org/x'"},
      {"xsd:integer(:x)", error},
      {"xsd:byte(127.9)", "byte 127"},
      {"xsd:unsignedInt(-1)", error},
      {"xsd:dateTime('1999-12-31T24:00:00.000+00:00')", "dateTime 2000-01-01T00:00:00Z"},
      {"xsd:dateTime('2023-02-29T00:00:00')", error},
      {"xsd:dateTime('2024-01-01T00:00:00+14:01')", error},
      {"xsd:dateTime('-0044-03-15'^^xsd:date)", "dateTime -0044-03-15T00:00:00"},
      {"xsd:dateTimeStamp('2024-01-01T00:00:00')", error},
      {"xsd:date('1969-12-31T23:59:59.5-05:30'^^xsd:dateTime)", "date 1969-12-31-05:30"},
      {"xsd:time('1969-12-31T23:59:09.50Z'^^xsd:dateTime)", "time 23:59:09.5Z"},
      {"xsd:date('123456789-02-28')", "date 123456789-02-28"},
      {"xsd:date('12:00:00'^^xsd:time)", error},
      {"xsd:duration('P14MT3661.50S')", "duration P1Y2MT1H1M1.5S"},
      {"xsd:dayTimeDuration('-P1Y2D'^^xsd:duration)", "dayTimeDuration -P2D"},
      {"xsd:yearMonthDuration('P2D'^^xsd:duration)", "yearMonthDuration P0M"},
      {"xsd:dayTimeDuration('P1M')", error},
      {"xsd:duration('P1DT')", error},
      {"xsd:duration('P')", error},
  });
}

TEST_CASE("dates, times and durations") {
  check({
      {"xsd:dateTime('2024-03-01T01:00:00+01:00') = xsd:dateTime('2024-03-01T00:00:00Z')", yes},
      {"xsd:dateTime('2024-03-01T00:00:00') < xsd:dateTime('2024-03-01T00:00:00.0000000000001Z')", yes},
      {"xsd:date('2024-03-01') = xsd:date('2024-03-01Z')", error},
      {"xsd:date('2024-03-01') < xsd:date('2024-03-02Z')", yes},
      {"xsd:date('2024-03-01') = xsd:dateTime('2024-03-01T00:00:00')", no},
      {"xsd:dateTime('2024-03-01T00:00:00Z') - xsd:dateTime('2024-02-28T12:00:00.5Z')",
       "dayTimeDuration P1DT11H59M59.5S"},
      {"xsd:date('2000-01-01') - xsd:date('2001-01-01')", "dayTimeDuration -P366D"},
      {"xsd:time('12:00:00Z') - xsd:time('12:00:00+01:00')", "dayTimeDuration PT1H"},
      {"xsd:dateTime('2024-01-31T10:00:00Z') + xsd:duration('P1MT1H')", "dateTime 2024-02-29T11:00:00Z"},
      {"xsd:date('2024-01-01') - xsd:dayTimeDuration('PT1S')", "date 2023-12-31"},
      {"xsd:dayTimeDuration('PT2H') + xsd:time('23:00:00')", "time 01:00:00"},
      {"xsd:time('23:00:00') + xsd:duration('P1M')", error},
      {"xsd:date('999999999-12-31') + xsd:duration('P1D')", error},
      {"xsd:dayTimeDuration('PT1H') - xsd:dayTimeDuration('PT90M')", "dayTimeDuration -PT30M"},
      {"xsd:duration('P1M') - xsd:duration('P1D')", error},
      {"1.5 * xsd:dayTimeDuration('PT1H')", "dayTimeDuration PT1H30M"},
      {"xsd:yearMonthDuration('P2Y11M') / 1.5e0", "yearMonthDuration P1Y11M"},
      {"xsd:dayTimeDuration('PT1H') / 0", error},
      {"xsd:dayTimeDuration('PT90S') / xsd:dayTimeDuration('PT1M')", "decimal 1.5"},
      {"xsd:duration('PT60M') = xsd:dayTimeDuration('PT1H')", yes},
      {"xsd:duration('P1M') > xsd:duration('P27D')", yes},
      {"xsd:duration('P1M') > xsd:duration('P30D')", error},
      {"YEAR(xsd:date('-0001-12-31'))", "integer -1"},
      {"MONTH(xsd:dateTime('2024-12-31T23:00:00-08:00'))", "integer 12"},
      {"DAY(xsd:dateTime('2024-12-31T23:00:00-08:00'))", "integer 31"},
      {"HOURS(xsd:dateTime('2024-12-31T23:00:00-08:00'))", "integer 23"},
      {"MINUTES(xsd:time('10:07:00'))", "integer 7"},
      {"SECONDS(xsd:time('10:07:01.250'))", "decimal 1.25"},
      {"HOURS(xsd:date('2024-12-31'))", error},
      {"TIMEZONE(xsd:time('10:00:00-08:00'))", "dayTimeDuration -PT8H"},
      {"TIMEZONE(xsd:time('10:00:00'))", error},
      {"TZ(xsd:time('10:00:00-00:30'))", "'-00:30'"},
      {"TZ(xsd:time('10:00:00'))", "''"},
  });
}

TEST_CASE("string functions count characters and keep tags") {
  check({
      {"STRLEN('é😀'@fr)", "integer 2"},
      {"STRLEN(1)", error},
      {"SUBSTR('a😀cd'@en, 2, 2)", "'😀c'@en"},
      {"SUBSTR('abcd', 0, 3)", "'ab'"},
      {"SUBSTR('abcd', 3)", "'cd'"},
      {"SUBSTR('abcd', 2, -1)", "''"},
      {"SUBSTR('abcd', 99999999999999999999)", "''"},
      {"SUBSTR('abcd', 0e0 / 0)", "''"},
      {"UCASE('straße ﬁn ŉ ᾳ İ'@de)", "'STRASSE FIN ʼN ΑΙ İ'@de"},
      {"LCASE('ΟΔΟΣ. Σ ΣΑΣΑ İ')", "'οδος. σ σασα i̇'"},
      {"STRSTARTS('abc'@en, 'ab')", yes},
      {"STRENDS('abc'@en, 'bc'@en)", yes},
      {"CONTAINS('abc'@en, 'b'@fr)", error},
      {"CONTAINS('abc', 'b'@en)", error},
      {"STRBEFORE('abc'@en, 'c')", "'ab'@en"},
      {"STRBEFORE('abc'@en, '')", "''@en"},
      {R"(STRAFTER('a"c'@en, 'a'))", R"('"c'@en)"},
      {"STRAFTER('abc'@en, 'x')", "''"},
      {"ENCODE_FOR_URI('é /~'@fr)", "'%C3%A9%20%2F~'"},
      {"CONCAT()", "''"},
      {"CONCAT('a'@en, 'b'@en)", "'ab'@en"},
      {"CONCAT('a'@en, 'b', 'c'@en, 'd')", "'abcd'"},
      {"CONCAT('a', 1)", error},
      {"LANGMATCHES('en-GB', 'EN')", yes},
      {"LANGMATCHES('eng', 'en')", no},
      {"LANGMATCHES('e', 'en')", no},
      {"LANGMATCHES('', '*')", no},
      {"MD5('abc')", "'900150983cd24fb0d6963f7d28e17f72'"},
      {"SHA1('abc')", "'a9993e364706816aba3e25717850c26c9cd0d89d'"},
      {"SUBSTR(SHA256('abc'), 57)", "'f20015ad'"},
      {"SUBSTR(SHA384('abc'), 89)", "'34c825a7'"},
      {"SUBSTR(SHA512('abc'), 121)", "'a54ca49f'"},
      {"MD5('abc'@en)", error},
  });
}

TEST_CASE("regular expressions are XPath's") {
  check({
      {"REGEX('École'@fr, '^éCO', 'i')", yes},
      {"REGEX(:x, 'x')", error},
      {R"(REGEX('aλé', '^\\p{IsBasicLatin}\\p{IsGreek}\\p{IsLatin-1Supplement}$'))", yes},
      {R"(REGEX('λ', '[\\P{IsGreekandCoptic}]'))", no},
      {R"(REGEX('a\rb', 'a.b'))", no},
      {R"(REGEX('a\nb', 'a.b', 's'))", yes},
      {R"(REGEX('a\nb', '^b$'))", no},
      {R"(REGEX('a\nb', '^b$', 'm'))", yes},
      {"REGEX('a b', '^ a [ ] b $', 'x')", yes},
      {"REGEX('a.B(', '.b(', 'qi')", yes},
      {R"(REGEX('٣é', '^\\d\\w$'))", yes},
      {R"(REGEX('- ', '^[\\W][^\\S]$'))", yes},
      {R"(REGEX('x-1', '^\\i\\c+$'))", yes},
      {"REGEX('a-', '^[a-][-a]$')", yes},
      {R"(REGEX('Ж', '\\p{Lu}'))", yes},
      {R"(REGEX('ж', '\\p{Lu}', 'i'))", no},
      {"REPLACE('bead', '[a-z-[aeiou]]', '.')", "'.ea.'"},
      {R"(REPLACE('éA1', '[\\w-[\\p{Lu}\\d]]', '.'))", "'.A1'"},
      {"REPLACE('banana'@en, 'an+?', '<$0>')", "'b<an><an>a'@en"},
      {"REPLACE('aaa', '^a', 'b')", "'baa'"},
      {"REPLACE('ab', '(a)|(b)', '[$1|$2|$3]')", "'[a||][|b|]'"},
      {R"(REPLACE('a', '(a)', '$10\\$\\\\'))", R"('a0$\')"},
      {"REPLACE('a.', '.', '$1', 'q')", "'a$1'"},
      {"REPLACE('a', 'a', '$')", error},
      {R"(REPLACE('a', 'a', '\\n'))", error},
      {"REPLACE('a', 'x*', 'b')", error},
  });
}

}  // namespace weir::test
