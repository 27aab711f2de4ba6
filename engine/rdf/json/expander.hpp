#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/rdf/json/context_processor.hpp"
#include "engine/rdf/json/item.hpp"
#include "engine/rdf/json/warnings.hpp"

namespace weir::jsonld {

/// The Expansion algorithm (JSON-LD 1.1 API §5.1) for one document. It keeps free-floating values, so that whoever
/// drops them can warn. Throws json::Fault.
class Expander {
public:
  Expander(ContextProcessor& contexts, OriginPointer origin, Warnings& warnings)
      : contexts_(contexts), origin_(std::move(origin)), warnings_(warnings) {}

  /// What the document's root, or an item of the root, puts in the default graph.
  std::vector<Item> expandTop(const json::Value& element);

  /// The same for a plain object under a mapping's context. Two kinds of key are dropped there without a warning: one
  /// that the context maps to null, and the one whose value is `time`.
  std::vector<Item> expandRecord(const json::Value& object, const ContextPointer& context, const json::Value* time);

  /// A string, a number or a boolean under the key `property`.
  static Item expandScalar(const Context& context, std::string_view property, const json::Value& scalar);

  /// Whether it has dropped keys, and met no keyword.
  [[nodiscard]] bool sawOnlyPlainJson() const { return droppedKey_ && !sawKeyword_; }

private:
  /// What the specification's result would be: null, one object, or an array.
  enum class Shape { Nothing, Single, Array };

  /// Where an element stands.
  struct Place {
    const ContextPointer& context;
    std::string_view property;
    bool inMap = false;
  };

  /// An object while its keys are read.
  struct Draft {
    Item item;
    ContextPointer typeContext;  ///< From before the contexts of its types.
    Keywords keys;               ///< NotAKeyword stands for properties.
    const json::Value* value = nullptr;
    const json::Value* type = nullptr;
    const json::Value* language = nullptr;
    std::vector<Item> members;  ///< Of @list or @set.
    Shape setShape = Shape::Nothing;
  };

  Shape expand(const Place& place, const json::Value& element, std::vector<Item>& out);
  void expandArray(const Place& place, const json::Value& array, std::vector<Item>& out);
  Shape expandObject(const Place& place, const json::Value& object, std::vector<Item>& out);
  ContextPointer contextOfObject(const Place& place, const json::Value& object);
  ContextPointer withTypeContexts(const ContextPointer& context, const json::Value& object);
  void readMembers(const Place& place, const json::Value& object, Draft& draft);
  Shape finish(Draft& draft, const Context& context, std::vector<Item>& out);

  void readKeyword(const Place& place, Keyword keyword, json::Member member, Draft& draft);
  void readReverse(const Place& place, const json::Value& map, Draft& draft);
  void readNest(const Place& place, json::Member member, Draft& draft);

  void readProperty(const ContextPointer& context, json::Member member, Draft& draft);
  Shape expandValues(const ContextPointer& context, const Term* term, json::Member member, std::vector<Item>& out);
  void expandMap(const ContextPointer& context, const Term& term, const json::Value& map, std::vector<Item>& out);

  static void applyIndex(const Context& context, const Term& term, const json::Value& index, Item& item);
  static void addType(Item& node, const json::Value& key, Item type);
  static std::optional<Item> valueObject(const Draft& draft);
  static Item checkedList(const Context& context, const json::Value& source, std::vector<Item> members);
  static void requireReversible(const Entry& entry);

  ContextProcessor& contexts_;
  OriginPointer origin_;
  Warnings& warnings_;
  bool isRecord_ = false;
  const json::Value* recordTime_ = nullptr;
  bool droppedKey_ = false;
  bool sawKeyword_ = false;
};

}  // namespace weir::jsonld
