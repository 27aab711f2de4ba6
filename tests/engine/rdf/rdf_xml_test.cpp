#include "tests/engine/rdf/reading.hpp"
#include "tests/support/catch.hpp"

namespace weir::testing {
namespace {

using enum RdfSyntax;

constexpr const char* spaces = "xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:e='e:'";

/// The nodes start on the second line.
std::string document(const std::string& nodes) {
  return std::string("<rdf:RDF ") + spaces + ">\n" + nodes + "</rdf:RDF>";
}

/// Properties of <s>, which start on the third line.
std::string described(const std::string& properties) {
  return document("<rdf:Description rdf:about='s'>\n" + properties + "</rdf:Description>");
}

std::string withDoctype(const std::string& declarations, const std::string& properties) {
  return "<!DOCTYPE rdf:RDF [" + declarations + "]>" + described(properties);
}

bool mentions(const std::string& outcome, std::string_view text) {
  UNSCOPED_INFO(outcome.substr(0, 200));
  return outcome.find(text) != std::string::npos;
}

}  // namespace

TEST_CASE("RDF/XML nodes and properties") {
  check({
      {RdfXml, document(""), ""},
      {{},
       document("<e:Gauge rdf:about='g' e:name='Mill' rdf:type='T'/>"),
       R"(<g> <#type> <e:Gauge>|<g> <e:name> "Mill"|<g> <#type> <T>|)"},
      {{}, std::string("<e:Gauge ") + spaces + "/>", "_:anon_x1 <#type> <e:Gauge>|"},
      {{}, document("<rdf:Description about='old'><e:p resource='way'/></rdf:Description>"), "<old> <e:p> <way>|"},
      {{},
       described("<e:p> a&amp;<!-- c --><![CDATA[<b>]]>&#xE9;\r\n</e:p><e:q/>"),
       "<s> <e:p> \" a&<b>é\n\"|<s> <e:q> \"\"|"},
      {{},
       described("<e:p rdf:datatype='e:t'>1</e:p><e:p rdf:datatype='e:t'/>"),
       R"(<s> <e:p> "1"^^<e:t>|<s> <e:p> ""^^<e:t>|)"},
      {{}, described("<e:p>\n <e:T rdf:nodeID='n'/>\n</e:p>"), "<s> <e:p> _:n|_:n <#type> <e:T>|"},
      {{}, described("<e:p e:q='1'/>"), R"(<s> <e:p> _:anon_x1|_:anon_x1 <e:q> "1"|)"},
      {{},
       described("<e:p rdf:nodeID='anon_x1'/><e:p rdf:nodeID='a.'/>"),
       "<s> <e:p> _:anon__x1|<s> <e:p> _:anon_da._|"},
      {{},
       described("<rdf:li>a</rdf:li><rdf:li rdf:parseType='Resource'><rdf:li>b</rdf:li></rdf:li><rdf:li>c</rdf:li>"),
       R"(<s> <#_1> "a"|<s> <#_2> _:anon_x1|_:anon_x1 <#_1> "b"|<s> <#_3> "c"|)"},
      {{}, described("<e:p rdf:parseType='Collection'/>"), "<s> <e:p> <#nil>|"},
      {{},
       described(
           "<e:p rdf:parseType='Collection'><rdf:Description rdf:about='a'/><rdf:Description rdf:about='b'/></e:p>"),
       "<s> <e:p> _:anon_x1|_:anon_x1 <#first> <a>|_:anon_x1 <#rest> _:anon_x2|_:anon_x2 <#first> <b>|_:anon_x2 "
       "<#rest> <#nil>|"},
      {{},
       described("<e:p rdf:ID='r'>v</e:p>"),
       R"(<s> <e:p> "v"|<#r> <#type> <#Statement>|<#r> <#subject> <s>|<#r> <#predicate> <e:p>|<#r> <#object> "v"|)"},
  });
}

TEST_CASE("xml:base and xml:lang hold inside their element") {
  const std::string text = document(
      "<e:T rdf:ID='a' xml:base='x/y#z' xml:lang='pt-BR' e:p='1'><e:p xml:lang=''>2</e:p><e:p>3</e:p></e:T>"
      "<rdf:Description rdf:ID='a' e:p='4'/>");
  CHECK(readWhole(text, {.base = "h:/d"}) ==
        R"(<h:/x/y#a> <#type> <e:T>|<h:/x/y#a> <e:p> "1"@pt-br|<h:/x/y#a> <e:p> "2"|<h:/x/y#a> <e:p> "3"@pt-br|)"
        R"(<h:/d#a> <e:p> "4"|)");
}

TEST_CASE("XML literals are canonical") {
  const auto literal = [](const std::string& content, const std::string& canonical) {
    return Case{{},
                described("<e:p rdf:parseType='Literal' xml:lang='en'>" + content + "</e:p>"),
                "<s> <e:p> \"" + canonical + "\"^^<#XMLLiteral>|"};
  };
  check({
      literal("", ""),
      literal("a<![CDATA[>&]]>&#13;<!--c--><?go  now?>", "a&gt;&amp;&#xD;<!--c--><?go now?>"),
      literal("<b z='\"&#9;>' xml:lang='fr' e:k='1' a='2' xmlns:unused='u:'/>",
              R"(<b xmlns:e="e:" a="2" z="&quot;&#x9;>" e:k="1" xml:lang="fr"></b>)"),
      literal("<e:a><e:b/></e:a><e:c/>", R"(<e:a xmlns:e="e:"><e:b></e:b></e:a><e:c xmlns:e="e:"></e:c>)"),
      literal("<a xmlns='d:'><b xmlns=''/></a>", R"(<a xmlns="d:"><b xmlns=""></b></a>)"),
  });
}

TEST_CASE("RDF/XML errors have a place and a cause") {
  check({
      {RdfXml, "", "1:1 there is no XML element"},
      {{}, described("<e:p>é & b</e:p>"), "3:9 XML does not allow this character here"},
      {{}, described("<e:p>caf\xE9</e:p>"), "3:9 the byte 0xE9 is not valid UTF-8"},
      {{}, "\r\n\n  " + described("<e:p>1</e:q>"), "5:9 this end tag does not match the element from line 5"},
      {{}, std::string("  <e:T ") + spaces + " a='1'/>", "1:3 the attribute a has no namespace"},
      {{}, std::string("<e:T ") + spaces + ">\n<e:p>", "2:6 the text ends inside the element from line 2"},
      {{}, document("") + "\n" + document(""), "3:1 an XML document has one root element"},
      {{}, described("<x:p/>"), "3:1 a prefix in this tag is not declared"},
      {{}, described("<p/>"), "3:1 the element <p> has no namespace"},
      {{}, described("loose"), "3:1 expected an element, but found text"},
      {{}, described("<e:p>a<e:T/></e:p>"), "3:7 a property holds either text or a node"},
      {{}, described("<e:p><e:T/><e:T/></e:p>"), "3:12 this property has its value already"},
      {{}, described("<e:p rdf:resource='o'>a</e:p>"), "3:23 this property has its value already"},
      {{}, described("<e:p rdf:about='o'/>"), "3:1 a property stands here"},
      {{}, described("<e:p rdf:resource='a b'/>"), "3:1 the IRI \"a b\" holds a space"},
      {{}, described("<e:p rdf:resource='o' rdf:datatype='t'/>"), "3:1 only rdf:ID may stand with rdf:datatype"},
      {{}, described("<e:p xml:lang='en_GB'/>"), "3:1 xml:lang=\"en_GB\" is not a language tag"},
      {{}, described("<e:p rdf:nodeID='1'/>"), "3:1 rdf:nodeID=\"1\" is not an XML name"},
      {{}, described("<e:p rdf:ID='a'/><e:p rdf:ID='a'/>"), "3:18 rdf:ID=\"a\" is used twice"},
      {{}, described("<e:p rdf:parseType='Triple'/>"), "3:1 rdf:parseType=\"Triple\" belongs to RDF-star"},
      {{}, described("<rdf:Description/>"), "3:1 rdf:Description cannot name a property"},
      {{}, document("<rdf:li/>"), "2:1 rdf:li cannot name a node"},
      {{}, document("<e:T rdf:bagID='b'/>"), "2:1 the attribute rdf:bagID is not allowed"},
      {{},
       "<rdf:RDF xmlns:rdf='https://www.w3.org/1999/02/22-rdf-syntax-ns#'/>",
       "1:1 the namespace of <rdf:RDF> must"},
  });
  const std::string nested = described("<e:p><e:T/></e:p>");
  CHECK(readWhole(nested, {.maxDepth = 4}).ends_with('|'));
  CHECK(readWhole(nested, {.maxDepth = 3}) == "3:6 elements are nested more than 3 levels deep");
}

TEST_CASE("internal entities are expanded, and nothing outside the document is read") {
  check({
      {{},
       withDoctype("<!ENTITY a 'e:'><!ENTITY b '&a;b'>", "<e:p rdf:datatype='&b;'>&a;</e:p>"),
       R"(<s> <e:p> "e:"^^<e:b>|)"},
      {{}, described("<e:p>&nbsp;</e:p>"), "3:6 the entity &nbsp; is not declared"},
      {{}, described("<e:p rdf:resource='&amp;&owl;Thing'/>"), "3:1 the entity &owl; is not declared"},
      {{}, withDoctype("<!ENTITY a '&b;'>", "<e:p>&a;</e:p>"), "3:6 the entity &b; is not declared"},
      {{}, withDoctype("<!ENTITY x SYSTEM 'x.txt'>", "<e:p>&x;</e:p>"), "3:6 the entity &x; is external (\"x.txt\")"},
      {{},
       withDoctype("<!ENTITY x SYSTEM 'x.txt'>", "<e:p e:q='&x;'/>"),
       "3:11 the entity &x; is external (\"x.txt\")"},
      {{}, withDoctype("%p;", ""), "1:20 the entity %p; is not declared"},
  });
  CHECK(mentions(readWhole("<!DOCTYPE a SYSTEM 'a.dtd'>" + document("")), "external DTD \"a.dtd\""));
  CHECK(mentions(readWhole(withDoctype("<!ENTITY % p SYSTEM 'p.dtd'>%p;", "")), "%p; (\"p.dtd\")"));
}

TEST_CASE("a small XML text cannot grow without bound") {
  const auto chain = [](int length, std::size_t copies) {
    std::string declarations = "<!ENTITY a0 'text'>";
    for (int n = 1; n <= length; ++n) {
      declarations +=
          "<!ENTITY a" + std::to_string(n) + " '" + repeated("&a" + std::to_string(n - 1) + ';', copies) + "'>";
    }
    return readWhole(withDoctype(declarations, "<e:p>&a" + std::to_string(length) + ";</e:p>"));
  };
  CHECK(chain(1000, 1) == R"(<s> <e:p> "text"|)");
  CHECK(mentions(chain(50'000, 1), "more than 1000 entities"));
  CHECK(mentions(chain(12, 10), "entities make this text far too long"));
  const std::string huge(100'000, 'x');
  for (const std::string& attribute : {"xmlns:e='e:" + huge + "'", "xml:base='e:" + huge + "/'"}) {
    const std::string text = document("<e:T " + attribute + ">" + repeated("<e:p rdf:resource='o'/>", 1000) + "</e:T>");
    CHECK(mentions(readWhole(text), "over 64 times as long"));
  }
}

TEST_CASE("the encoding of XML comes from a mark, then the charset, then the declaration") {
  const auto declared = [](const std::string& encoding, const std::string& text) {
    return "<?xml version=\"1.0\" encoding = '" + encoding + "'?>" + described("<e:p>" + text + "</e:p>");
  };
  const std::string ascii = declared("UTF-8", "@");
  std::u32string wide(ascii.begin(), ascii.end());
  wide[wide.find('@')] = U'é';
  const std::string expected = R"(<s> <e:p> "é"|)";
  check({
      {{}, declared("ISO-8859-1", "\xE9"), expected},
      {{}, "\n" + declared("windows-1252", "\x80"), R"(<s> <e:p> "€"|)"},
      {{}, declared("utf-16", "é"), expected},
      {{}, "\xEF\xBB\xBF" + declared("ISO-8859-1", "é"), expected},
      {{}, encoded(U"\uFEFF" + wide, 2, false), expected},
      {{}, encoded(wide, 2, true), expected},
      {{}, declared("klingon", ""), "0:0 the charset \"klingon\" is unknown"},
  });
  CHECK(readWhole(declared("ISO-8859-1", "é"), {.charset = "utf-8"}) == expected);
  CHECK(readWhole(declared("UTF-8", "\xE9"), {.charset = "latin1"}) == expected);
}

TEST_CASE("an unknown RDF name or parse type is warned of once") {
  const Statements read =
      readRdf(described("<rdf:label/><rdf:label/>\n<e:p rdf:parseType='collection'/><rdf:_7/>"), {});
  CHECK(read.list.size() == 4);
  CHECK(read.warnings ==
        std::vector<std::string>{"line 3: rdf:label is not in the RDF vocabulary, and is read like any other name",
                                 R"(line 4: rdf:parseType="collection" is read as "Literal")"});
}

TEST_CASE("RDF/XML comes in small blocks that stand alone") {
  const std::string text = described(repeated("<e:p>twenty characters</e:p>\n", 50'000));
  std::size_t statements = 0;
  readRdfBlocks(inPieces(text, text.size()), {}, [&](Statements&& block) {
    statements += block.list.size();
    CHECK(block.storageBytes < 500'000);
    CHECK(block.list.back().line == statements + 2);
    CHECK(show(std::span(block.list).last(1)) == R"(<s> <e:p> "twenty characters"|)");
  });
  CHECK(statements == 50'000);
}

}  // namespace weir::testing
