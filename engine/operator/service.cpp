#include "engine/operator/service.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/algebra/syntax.hpp"
#include "engine/remote/remote_data.hpp"
#include "grammar/print.hpp"

namespace weir {
namespace {

constexpr std::size_t mostEndpoints = 1000;
constexpr std::size_t mostValuesSent = 1000;

/// The union, over the endpoints in its input, of each one's answer. An endpoint that is yet to answer adds nothing.
class Service final : public Operator {
public:
  Service(Schema schema, const algebra::Service& service, std::string base, const Operator* input,
          const Resources& resources)
      : Operator("Service", std::move(schema)),
        service_(service),
        base_(std::move(base)),
        input_(input),
        resources_(resources),
        fromAnswer_(Schema{service.columns, {}}.columnsOf(this->schema().variables)),
        net_(this->schema().width()) {
    auto unbound = std::make_shared<TermTable>(service.columns.size());
    for (std::size_t column = 0; column < unbound->width(); ++column) unbound->add({});
    unbound->endRow();
    emptySolution_ = std::move(unbound);
  }

  [[nodiscard]] std::size_t stateBytes() const override { return net_.memoryBytes(); }

private:
  struct Endpoint {
    Weight copies = 0;  ///< In the input.
    std::set<std::string> values;
    RemoteData::Item* item = nullptr;
    std::shared_ptr<const TermTable> shown;
  };

  void step(const Tick& tick) override {
    RemoteData& remote = *resources_.remote;
    // Until an earlier SERVICE has its answer, this one's input is not what it will be.
    if (input_ && remote.isOneShot() && remote.isMissingAnswers()) return;
    const bool hasNewInput = input_ ? !input_->output().empty() : tick.first;
    if (std::exchange(version_, remote.version()) == remote.version() && !hasNewInput) return;
    if (input_) {
      for (const auto [row, weight] : input_->output()) take(row, weight);
    } else {
      endpoints_[iriKey(service_.url)].copies = 1;
    }
    if (std::ranges::count_if(endpoints_, [](const auto& each) { return each.second.copies != 0; }) >
        static_cast<std::ptrdiff_t>(mostEndpoints)) {
      throw LimitError(fmt::format("SERVICE {} has more than {} endpoints", nameOfEndpoint(), mostEndpoints));
    }
    for (auto& [key, endpoint] : endpoints_) update(TermView(key), endpoint);
    std::erase_if(endpoints_, [](const auto& each) { return each.second.copies == 0; });
    net_.drainInto(out());
  }

  /// As the query has it, without the marks of a subquery.
  [[nodiscard]] std::string nameOfEndpoint() const {
    return '?' + service_.endpoint.substr(0, service_.endpoint.find('\''));
  }

  void take(Row row, Weight weight) {
    const auto valueOf = [&](const std::string& variable) { return termAt(row, input_->schema().columnOf(variable)); };
    const std::string key(service_.endpoint.empty() ? iriKey(service_.url) : valueOf(service_.endpoint).view().key());
    if (key.empty()) return;
    Endpoint& endpoint = endpoints_[key];
    endpoint.copies += weight;
    if (service_.keys.empty() || endpoint.values.size() > mostValuesSent) return;
    std::string values;
    for (const std::size_t column : service_.keys) {
      const TermView value = valueOf(service_.columns[column]).view();
      if (value.isBlank()) return;  // No other server has it.
      values += (values.empty() ? "" : " ") + toText(algebra::constantExpression(std::string(value.key())));
    }
    endpoint.values.insert('(' + values + ')');
  }

  [[nodiscard]] RemoteRequest requestOf(TermView name, const Endpoint& endpoint) const {
    RemoteRequest request{std::string(name.isIri() ? name.text() : name.key()), service_.pattern, base_,
                          service_.written};
    if (service_.keys.empty() || endpoint.values.size() > mostValuesSent) return request;
    std::vector<std::string_view> variables;
    variables.reserve(service_.keys.size());
    for (const std::size_t column : service_.keys) variables.emplace_back(service_.written[column]);
    request.values = fmt::format("VALUES (?{}) {{ {} }}", fmt::join(variables, " ?"), fmt::join(endpoint.values, " "));
    return resources_.remote->settled(std::move(request));
  }

  /// SPARQL 1.1 Federated Query §3.2: under SILENT, a failure is one solution that binds nothing.
  [[nodiscard]] std::shared_ptr<const TermTable> rowsOf(const RemoteData::Item& item) const {
    if (!item.answer || item.answer->rows) return item.rows();
    if (service_.silent) return emptySolution_;
    if (service_.endpoint.empty() || resources_.remote->isStrict()) {
      throw RemoteError("SERVICE", *item.answer, service_.position);
    }
    return nullptr;
  }

  void update(TermView name, Endpoint& endpoint) {
    const bool isPresent = endpoint.copies != 0;
    if (isPresent && !endpoint.item)
      endpoint.item = &resources_.remote->use(requestOf(name, endpoint), service_.position);
    if (!isPresent && endpoint.item) RemoteData::release(*endpoint.item);
    const std::shared_ptr<const TermTable> current = isPresent ? rowsOf(*endpoint.item) : nullptr;
    if (current == endpoint.shown) return;
    if (current) count(name, *current, 1);
    if (endpoint.shown) count(name, *endpoint.shown, -1);
    endpoint.shown = current;
  }

  void count(TermView name, const TermTable& answer, Weight weight) {
    const Column boundThere = Schema{service_.columns, {}}.columnOf(service_.endpoint);
    const Column ofEndpoint = schema().columnOf(service_.endpoint);
    std::vector<Term> solution(fromAnswer_.size());
    for (std::size_t row = 0; row < answer.size(); ++row) {
      resources_.watchdog.spend(1);
      if (boundThere != noColumn && answer.at(row, boundThere) && answer.at(row, boundThere) != name) continue;
      for (Column column = 0; column < solution.size(); ++column) {
        solution[column] =
            resources_.dictionary.intern(column == ofEndpoint ? name : answer.at(row, fromAnswer_[column]));
      }
      net_.add(solution, weight);
    }
  }

  algebra::Service service_;
  std::string base_;
  const Operator* input_;
  Resources resources_;
  Columns fromAnswer_;
  std::shared_ptr<const TermTable> emptySolution_;
  std::map<std::string, Endpoint> endpoints_;  ///< By their keys.
  std::uint64_t version_ = 0;
  RowTable net_;
};

}  // namespace

OperatorPtr makeService(Schema schema, const algebra::Service& service, const std::string& base, const Operator* input,
                        const Resources& resources) {
  return std::make_unique<Service>(std::move(schema), service, base, input, resources);
}

}  // namespace weir
