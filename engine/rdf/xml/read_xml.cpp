// The grammar of RDF 1.1 XML Syntax, §7.2.

#include "engine/rdf/xml/read_xml.hpp"

#include <deque>
#include <optional>
#include <utility>

#include "engine/rdf/held_term.hpp"
#include "engine/rdf/xml/canonical_xml.hpp"
#include "engine/rdf/xml/terms.hpp"
#include "engine/term/vocabulary.hpp"

namespace weir::xml {
namespace {

/// What may come next inside an element.
enum class Content : std::uint8_t { Nodes, Properties, TextOrNode, Text, Items, Markup, Nothing };

/// An element that is open.
struct Frame {
  Content content = Content::Nodes;
  std::shared_ptr<const Scope> scope;
  std::uint64_t line = 0;
  HeldTerm node;  ///< What its properties describe, or the last cell of its collection.
  std::uint64_t members = 0;
  HeldTerm predicate;
  HeldTerm statement;  ///< The name under which its triple is reified, if any.
  std::string datatype;
};

HeldTerm rdf(std::string_view local) {
  return {iriKey(std::string(vocabulary::rdf).append(local))};
}

class Grammar final : public Handler {
public:
  Grammar(Parser& parser, const std::string& base, BlockBuilder& output)
      : parser_(parser), output_(output), terms_(parser, output) {
    frames_.push_back({.scope = std::make_shared<const Scope>(Scope{base})});
  }

  void startElement(const Name& name, std::span<const Attribute> attributes) override {
    if (markup_) return markup_->startElement(name, attributes);
    const bool isRoot = frames_.size() == 1;
    if (isRoot) requireRdfRoot(name, attributes, parser_);
    const Tag tag = tagOf(attributes, parser_);
    const Frame& outer = frames_.back();
    frames_.push_back({.scope = terms_.scopeOf(tag, outer.scope), .line = parser_.line()});
    if (isRoot && name.inRdf() == "RDF") {
      require(!tag.id && !tag.about && !tag.parseType && !tag.datatype && !describesObject(tag),
              "rdf:RDF takes no attributes but xmlns, xml:base and xml:lang");
    } else if (outer.content == Content::Properties) {
      startProperty(name, tag);
    } else {
      startNode(name, tag);
    }
  }

  void endElement(const Name& name) override {
    if (markup_ && markup_->insideElement()) return markup_->endElement(name);
    Frame& frame = frames_.back();
    HeldTerm object;
    if (frame.content == Content::TextOrNode) object.key = terms_.plainLiteral(text_, *frame.scope);
    if (frame.content == Content::Text) object.key = literalKey(text_, TermView(frame.datatype).text());
    if (frame.content == Content::Markup) object.key = literalKey(markup_->written(), TermView(xmlLiteral_.key).text());
    if (frame.content == Content::Items) continueCollection(frames_.size() - 1, nil_);
    if (!object.key.empty()) setObject(frames_.size() - 1, object);
    markup_.reset();
    text_.clear();
    frames_.pop_back();
  }

  void text(std::string_view text) override {
    if (markup_) return markup_->text(text);
    const Content content = frames_.back().content;
    if (content == Content::TextOrNode || content == Content::Text) {
      text_ += text;
    } else if (!trimmed(text).empty()) {
      parser_.fail(content == Content::Nothing
                       ? "this property has its value already, and cannot hold text as well"
                       : "expected an element, but found text; in RDF/XML only a property holds text");
    }
  }

  void comment(std::string_view text) override {
    if (markup_) markup_->comment(text);
  }

  void instruction(std::string_view target, std::string_view data) override {
    if (markup_) markup_->instruction(target, data);
  }

private:
  static bool describesObject(const Tag& tag) { return tag.resource || tag.nodeId || !tag.properties.empty(); }

  void require(bool condition, const char* cause) const {
    if (!condition) parser_.fail(cause);
  }

  void startNode(const Name& name, const Tag& tag) {
    if (!mayNameNode(name.inRdf())) parser_.fail(printable(name.written()) + " cannot name a node");
    require(!tag.resource && !tag.datatype && !tag.parseType,
            "a node stands here, but rdf:resource, rdf:datatype and rdf:parseType belong on a property");
    require(tag.id ? !tag.about && !tag.nodeId : !tag.about || !tag.nodeId,
            "a node takes only one of rdf:about, rdf:ID and rdf:nodeID");
    HeldTerm type{name.inRdf() == "Description" ? "" : terms_.named(name)};
    Frame& frame = frames_.back();
    frame.content = Content::Properties;
    frame.node.key = tag.id ? terms_.identified(*tag.id, *frame.scope) : nodeOf(tag.about, tag.nodeId);
    placeNode(frames_.size() - 2, frame.node);
    if (!type.key.empty()) add(frame.node, type_, type);
    addProperties(frame.node, tag);
  }

  void placeNode(std::size_t depth, HeldTerm& node) {
    Frame& outer = frames_[depth];
    require(outer.content != Content::Nothing,
            "this property has its value already; repeat the property, or use rdf:parseType=\"Collection\"");
    require(outer.content != Content::Text && trimmed(text_).empty(),
            "a property holds either text or a node; mark XML content with rdf:parseType=\"Literal\"");
    text_.clear();
    if (outer.content == Content::TextOrNode) {
      outer.content = Content::Nothing;
      setObject(depth, node);
    } else if (outer.content == Content::Items) {
      HeldTerm cell{terms_.freshBlank()};
      continueCollection(depth, cell);
      add(cell, first_, node);
      outer.node = std::move(cell);
    }
  }

  void startProperty(const Name& name, const Tag& tag) {
    if (!mayNameProperty(name.inRdf())) parser_.fail(printable(name.written()) + " cannot name a property");
    require(!tag.about, "a property stands here, but rdf:about belongs on a node; a property takes rdf:resource");
    require(!tag.resource || !tag.nodeId, "a property takes only one of rdf:resource and rdf:nodeID");
    require(!tag.parseType || (!tag.datatype && !describesObject(tag)), "only rdf:ID may stand with rdf:parseType");
    require(!tag.datatype || !describesObject(tag), "only rdf:ID may stand with rdf:datatype");
    const std::size_t depth = frames_.size() - 1;
    Frame& frame = frames_.back();
    frame.predicate =
        name.inRdf() == "li" ? rdf('_' + std::to_string(++frames_[depth - 1].members)) : HeldTerm{terms_.named(name)};
    if (tag.id) frame.statement.key = terms_.identified(*tag.id, *frame.scope);
    if (tag.datatype) frame.datatype = terms_.reference(*tag.datatype, *frame.scope);

    if (tag.parseType == "Resource" || describesObject(tag)) {
      frame.content = tag.parseType ? Content::Properties : Content::Nothing;
      frame.node.key = nodeOf(tag.resource, tag.nodeId);
      setObject(depth, frame.node);
      addProperties(frame.node, tag);
    } else if (tag.parseType == "Collection") {
      frame.content = Content::Items;
    } else if (tag.parseType) {
      startMarkup(*tag.parseType);
    } else {
      frame.content = tag.datatype ? Content::Text : Content::TextOrNode;
    }
  }

  void startMarkup(std::string_view parseType) {
    require(parseType != "Triple", "rdf:parseType=\"Triple\" belongs to RDF-star, which is not supported");
    if (parseType != "Literal") terms_.warn("rdf:parseType=\"" + printable(parseType) + "\" is read as \"Literal\"");
    frames_.back().content = Content::Markup;
    markup_.emplace();
  }

  std::string nodeOf(Tag::Value iri, Tag::Value nodeId) {
    if (iri) return terms_.reference(*iri, *frames_.back().scope);
    return nodeId ? Terms::labelled(*nodeId) : terms_.freshBlank();
  }

  void addProperties(HeldTerm& node, const Tag& tag) {
    const Scope& scope = *frames_.back().scope;
    for (const auto& [name, value] : tag.properties) {
      HeldTerm predicate{terms_.named(name)};
      HeldTerm object{name.inRdf() == "type" ? terms_.reference(value, scope) : terms_.plainLiteral(value, scope)};
      add(node, predicate, object);
    }
  }

  void continueCollection(std::size_t depth, HeldTerm& next) {
    HeldTerm& last = frames_[depth].node;
    last.key.empty() ? setObject(depth, next) : add(last, rest_, next);
  }

  /// Makes the triple of the property at this depth.
  void setObject(std::size_t depth, HeldTerm& object) {
    Frame& property = frames_[depth];
    HeldTerm& subject = frames_[depth - 1].node;
    add(subject, property.predicate, object);
    if (property.statement.key.empty()) return;
    const auto reify = [&](HeldTerm predicate, HeldTerm& value) { add(property.statement, predicate, value); };
    HeldTerm statementClass = rdf("Statement");
    reify(type_, statementClass);
    reify(rdf("subject"), subject);
    reify(rdf("predicate"), property.predicate);
    reify(rdf("object"), object);
  }

  void add(HeldTerm& subject, HeldTerm& predicate, HeldTerm& object) {
    output_.list().push_back(
        {subject.keptIn(output_), predicate.keptIn(output_), object.keptIn(output_), {}, frames_.back().line});
  }

  Parser& parser_;
  BlockBuilder& output_;
  Terms terms_;
  std::deque<Frame> frames_;  // The first is the document's.
  std::string text_;
  std::optional<CanonicalXml> markup_;
  HeldTerm type_ = rdf("type"), first_ = rdf("first"), rest_ = rdf("rest"), nil_ = rdf("nil");
  HeldTerm xmlLiteral_ = rdf("XMLLiteral");
};

}  // namespace
}  // namespace weir::xml

namespace weir {

void readRdfXml(TextInput& input, const ReadOptions& options, BlockBuilder& output) {
  xml::Parser parser(input, options.maxDepth);
  xml::Grammar grammar(parser, options.base, output);
  parser.parse(grammar);
}

}  // namespace weir
