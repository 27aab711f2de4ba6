#include "grammar/builtins.hpp"

#include <array>

namespace weir::syntax {

std::span<const Signature> builtinFunctions() {
  using enum ast::Builtin;
  static constexpr auto signatures = std::to_array<Signature>({
      {"BOUND", Bound, 1, 1},
      {"IF", If, 3, 3},
      {"COALESCE", Coalesce, 0, anyNumber},
      {"sameTerm", SameTerm, 2, 2},
      {"isIRI", IsIri, 1, 1},
      {"isURI", IsIri, 1, 1},
      {"isBLANK", IsBlank, 1, 1},
      {"isLITERAL", IsLiteral, 1, 1},
      {"isNUMERIC", IsNumeric, 1, 1},
      {"STR", Str, 1, 1},
      {"LANG", Lang, 1, 1},
      {"DATATYPE", Datatype, 1, 1},
      {"IRI", Iri, 1, 1},
      {"URI", Iri, 1, 1},
      {"BNODE", Bnode, 0, 1},
      {"STRDT", StrDt, 2, 2},
      {"STRLANG", StrLang, 2, 2},
      {"UUID", Uuid, 0, 0},
      {"STRUUID", StrUuid, 0, 0},
      {"STRLEN", StrLen, 1, 1},
      {"SUBSTR", SubStr, 2, 3},
      {"UCASE", UCase, 1, 1},
      {"LCASE", LCase, 1, 1},
      {"STRSTARTS", StrStarts, 2, 2},
      {"STRENDS", StrEnds, 2, 2},
      {"CONTAINS", Contains, 2, 2},
      {"STRBEFORE", StrBefore, 2, 2},
      {"STRAFTER", StrAfter, 2, 2},
      {"ENCODE_FOR_URI", EncodeForUri, 1, 1},
      {"CONCAT", Concat, 0, anyNumber},
      {"LANGMATCHES", LangMatches, 2, 2},
      {"REGEX", Regex, 2, 3},
      {"REPLACE", Replace, 3, 4},
      {"ABS", Abs, 1, 1},
      {"ROUND", Round, 1, 1},
      {"CEIL", Ceil, 1, 1},
      {"FLOOR", Floor, 1, 1},
      {"RAND", Rand, 0, 0},
      {"NOW", Now, 0, 0},
      {"YEAR", Year, 1, 1},
      {"MONTH", Month, 1, 1},
      {"DAY", Day, 1, 1},
      {"HOURS", Hours, 1, 1},
      {"MINUTES", Minutes, 1, 1},
      {"SECONDS", Seconds, 1, 1},
      {"TIMEZONE", Timezone, 1, 1},
      {"TZ", Tz, 1, 1},
      {"MD5", Md5, 1, 1},
      {"SHA1", Sha1, 1, 1},
      {"SHA256", Sha256, 1, 1},
      {"SHA384", Sha384, 1, 1},
      {"SHA512", Sha512, 1, 1},
  });
  return signatures;
}

}  // namespace weir::syntax
