#include "tests/engine/split/rig.hpp"

#include <fmt/format.h>

#include <cmath>

#include "engine/algebra/translate.hpp"
#include "engine/rdf/read.hpp"
#include "engine/saved/runs.hpp"
#include "engine/store/graph_access.hpp"
#include "grammar/parse.hpp"

namespace weir::test {
namespace {

constexpr std::uint64_t queryNumber = 7;
constexpr double wallSeconds = 1000;

std::string withPrefixes(const std::string& text) {
  return "PREFIX : <urn:> PREFIX prov: <http://www.w3.org/ns/prov#>\n" + text;
}

Statements statementsOf(const std::string& trig) {
  return readRdf(withPrefixes(trig), {RdfSyntax::TriG});
}

void fill(Store& store, Dictionary& dictionary, const std::string& trig) {
  openGraphs(store, dictionary, {}, LoadMode::Replace);
  mergeGraphs(store, dictionary, {}, statementsOf(trig), BlankScope(0));
}

ResultKind kindOf(const ast::Query& query) {
  if (query.form == ast::QueryForm::Select) return ResultKind::Solutions;
  return query.form == ast::QueryForm::Ask ? ResultKind::Boolean : ResultKind::Graph;
}

ContinuousQuery::Sink into(std::vector<Rig::Sent>& sent) {
  return [&sent](const Report& report, std::optional<std::uint64_t> order) { sent.push_back({report, order}); };
}

}  // namespace

Instant at(double seconds) {
  return Instant(std::chrono::milliseconds(std::llround(seconds * 1000)));
}

Lines linesOf(const std::vector<Rig::Sent>& reports) {
  Lines lines;
  for (const auto& [report, order] : reports) {
    std::string& line = lines.emplace_back(fmt::format(
        "{} #{} at {} after {}: {} {} [{}]", report.head->source, report.sequence, formatInstant(report.time),
        order ? std::to_string(*order) : "-", report.boolean, report.graphName, report.rows.width()));
    for (std::size_t row = 0; row < report.rows.size(); ++row) {
      line += " |";
      for (Column column = 0; column < report.rows.width(); ++column) {
        line.append(" ").append(report.rows.at(row, column).key());
      }
    }
  }
  return lines;
}

Compiled::Compiled(const std::string& text)
    : query(parseQuery(withPrefixes(text))),
      algebra(algebra::translate(query, {"s", "t"})),
      head(std::make_shared<ReportHead>(ReportHead{"my query", kindOf(query), algebra.columns})) {}

Runner::Runner(const Compiled& compiled, const std::deque<Stream>& streams, const std::string& staticData,
               ContinuousQuery::Sink sink, Part part) {
  fill(store, dictionary, staticData);
  query = std::make_unique<ContinuousQuery>(compiled.query, compiled.algebra, compiled.head,
                                            Resources{dictionary, store, watchdog, limits, true}, queryNumber, false,
                                            std::move(sink), part);
  for (const Stream& stream : streams) {
    if (std::ranges::count(compiled.algebra.windows, stream.name(), &algebra::WindowSpec::stream) != 0) {
      query->cohort().read(stream, false);
    }
  }
}

void Runner::advance(Instant horizon) {
  for (const Round round{++rounds}; !query->cohort().advance(horizon, round);) sweep();
  if (query->failure()) std::rethrow_exception(query->failure());
}

void Runner::replaceStaticData(const std::string& trig) {
  StoreChange change;
  store.recordInto(&change);
  fill(store, dictionary, trig);
  store.recordInto(nullptr);
  if (!change.empty()) query->cohort().noteStoreChange(change, Round{++rounds});
}

void Runner::sweep() {
  store.mark();
  query->mark();
  dictionary.sweep();
}

Rig::Rig(const std::string& query, std::size_t parts, std::string staticData)
    : compiled_(query), staticData_(std::move(staticData)), parts_(parts), merger_(newMerger()) {
  for (const char* name : {"s", "t"}) streams_.emplace_back(name, StreamSettings{Clock::Event}, at(wallSeconds));
  whole_ = std::make_unique<Runner>(compiled_, streams_, staticData_, into(expected), Part{});
  for (std::size_t part = 0; part < parts; ++part) {
    start(part);
    collect(part);
  }
}

std::unique_ptr<Merger> Rig::newMerger() const {
  return std::make_unique<Merger>(compiled_.query, compiled_.algebra, compiled_.head, parts_.size(), queryNumber);
}

void Rig::start(std::size_t part) {
  Seat& seat = parts_[part];
  seat.outbox.clear();
  seat.runner =
      std::make_unique<Runner>(compiled_, streams_, staticData_, into(seat.outbox), Part{part, parts_.size()});
}

void Rig::feed(double seconds, const std::string& triples, const std::string& stream) {
  const std::string trig =
      fmt::format("_:e prov:generatedAtTime {} . _:e {{ {} }}", std::llround(seconds * 1000), triples);
  std::ranges::find(streams_, stream, &Stream::name)
      ->feed(std::make_shared<const Message>(makeMessage(statementsOf(trig))), {}, at(wallSeconds), counters_);
  whole_->advance();
}

void Rig::complete(double seconds) {
  for (Stream& stream : streams_) stream.declareComplete(at(seconds), at(wallSeconds));
  whole_->advance();
}

void Rig::atOnePoint(const std::function<void(Runner&)>& action) {
  action(*whole_);
  for (std::size_t index = 0; index < parts_.size(); ++index) {
    part(index).advance();
    action(part(index));
    collect(index);
  }
}

void Rig::replaceStaticData(const std::string& trig) {
  staticData_ = trig;
  atOnePoint([&](Runner& runner) { runner.replaceStaticData(trig); });
}

void Rig::setPaused(bool paused) {
  atOnePoint([&](Runner& runner) { runner.query->setPaused(paused); });
}

void Rig::advance(std::size_t part, double seconds) {
  parts_[part].runner->advance(at(seconds));
  parts_[part].runner->sweep();
}

void Rig::collect(std::size_t part) {
  Seat& seat = parts_[part];
  for (const auto& [report, order] : std::exchange(seat.outbox, {})) {
    merger_->add(part, saved::decodeReports(saved::encodeReports(std::array{&report}), compiled_.head).at(0), order);
  }
  ContinuousQuery& query = *seat.runner->query;
  seat.snapshot = query.snapshot();
  seat.carry = query.hasCarry() ? std::optional(query.carry()) : std::nullopt;
  for (const auto& [number, draw] : query.execution().draws().takeChanges()) {
    seat.draws.erase(number);
    if (draw) seat.draws.emplace(number, *draw);
  }
  merger_->noteReached(part, seat.snapshot);
}

void Rig::restart(std::size_t part) {
  start(part);
  const Seat& seat = parts_[part];
  for (const auto& [number, draw] : seat.draws) seat.runner->query->execution().draws().setAside(draw);
  seat.runner->query->restore(seat.snapshot, seat.carry, [] {});
}

void Rig::restartMerger() {
  const std::string saved = merger_->save();
  merger_ = newMerger();
  merger_->restore(saved);
}

void Rig::drain() {
  merger_->drain(into(merged));
}

void Rig::finish() {
  atOnePoint([](Runner& /*runner*/) {});
  drain();
}

}  // namespace weir::test
