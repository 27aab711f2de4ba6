#include "server/connectors/connector.hpp"

#include "server/http/text.hpp"

namespace weir::server {
namespace {

constexpr std::size_t keptErrors = 10;
constexpr std::size_t longestError = 1000;

/// An attempt that has lasted this long has worked, even if nothing came.
constexpr std::chrono::seconds longAttempt(10);

Task<bool> committing(Services& services, std::shared_ptr<const Input> input) {
  co_await services.engine.enter(Purpose::Mark);
  InputOutcome outcome;
  const Journal::Saving delivery = services.journal->deliver(input, outcome);
  co_await delivery;
  co_return true;
}

}  // namespace

Connector::Connector(Services& services, ConnectorKey key, std::shared_ptr<const Definition> definition,
                     Bookmark bookmark, Attempt attempt, std::unique_ptr<Connector> predecessor)
    : services_(services),
      key_(std::move(key)),
      definition_(std::move(definition)),
      attempt_(std::move(attempt)),
      predecessor_(std::move(predecessor)),
      bookmark_(std::move(bookmark)) {
  if (!attempt_) {
    setState(ConnectorState::Waiting, "the cluster's coordinator runs it, and has not told of it");
    hasEnded_ = true;
    return;
  }
  try {
    thread_ = std::jthread([this](std::stop_token stop) {
      stop_ = std::move(stop);
      work();
    });
  } catch (const std::system_error& error) {
    setState(ConnectorState::Refused, std::string("the system has no thread for it: ") + error.what());
    noteError(activity_.cause);
    hasEnded_ = true;
  }
}

void Connector::work() {
  predecessor_.reset();
  try {
    if (definition_->author == Author::Client) services_.fetcher.allowList().require(definition_->url);
    makeAttempts();
  } catch (const Stopping&) {
    services_.log.debug(key_.describe() + " has stopped");
  } catch (const std::exception& error) {
    noteError(error.what());
    setState(ConnectorState::Refused, error.what());
  }
  attempt_ = nullptr;  // It may hold a query's reports.
  hasEnded_ = true;
}

void Connector::makeAttempts() {
  while (!stop_.stop_requested()) {
    const auto start = std::chrono::steady_clock::now();
    try {
      if (!hasBegun_) begin();
      attempt_(*this);
    } catch (const Stopping&) {
      throw;
    } catch (const std::exception& error) {
      if (std::chrono::steady_clock::now() - start > longAttempt) noteProgress();
      backOff(error.what());
    }
  }
}

/// The predecessor may have moved the bookmark. And nothing may be sent or taken under a definition that is not saved.
void Connector::begin() {
  commit(std::nullopt);
  if (const auto saved = findBookmark(services_.registry, key_); saved && saved->id == bookmark().id) {
    adopt(*saved);
  } else {
    commit(updateTo(bookmark()));
  }
  if (stop_.stop_requested()) throw Stopping();
  hasBegun_ = true;
}

Bookmark Connector::bookmark() const {
  const std::lock_guard lock(mutex_);
  return bookmark_;
}

Activity Connector::activity() const {
  const std::lock_guard lock(mutex_);
  return activity_;
}

std::string Connector::clientId() const {
  // Every broker must take 23 letters and digits (MQTT 5 §3.1.3.1).
  return definition_->clientId.empty() ? "weir" + bookmark().id : definition_->clientId;
}

std::string Connector::caFile() const {
  return definition_->caFile.empty() ? services_.settings.caFile.value_or("") : definition_->caFile;
}

void Connector::setState(ConnectorState state, std::string cause) {
  std::unique_lock lock(mutex_);
  const bool isNew = std::exchange(activity_.state, state) != state;
  activity_.cause = std::move(cause);
  lock.unlock();
  if (isNew && state == ConnectorState::Running) services_.log.info(key_.describe() + " is running");
}

void Connector::count(const std::function<void(Activity&)>& edit) {
  const std::lock_guard lock(mutex_);
  edit(activity_);
}

void Connector::noteError(const std::string& message) {
  std::string kept = shortened(message, longestError);
  services_.log.repeatedWarning(key_.describe(), kept);
  const std::lock_guard lock(mutex_);
  auto& errors = activity_.errors;
  if (!errors.empty() && errors.back().message == kept) {
    errors.back().time = wallClock();
    ++errors.back().count;
    return;
  }
  errors.push_back({wallClock(), std::move(kept)});
  if (errors.size() > keptErrors) errors.erase(errors.begin());
}

void Connector::backOff(const std::string& cause) {
  noteError(cause);
  count([](Activity& activity) { ++activity.failures; });
  setState(ConnectorState::Retrying, shortened(cause, longestError));
  backoff_.sleep(stop_);
}

void Connector::commit(std::optional<Registry::Update> bookmark) {
  resultOf(committing(services_,
                      std::make_shared<const Input>(Input{.bookmark = std::move(bookmark), .isOfConnector = true})));
}

void Connector::save(const Bookmark& bookmark) {
  try {
    commit(updateTo(bookmark));
  } catch (const std::exception&) {
    adopt(bookmark);
    throw;
  }
  adopt(bookmark);
}

Registry::Update Connector::updateTo(const Bookmark& bookmark) const {
  return updateOf(key_, bookmark, definition_->author != Author::Operator);
}

void Connector::adopt(const Bookmark& bookmark) {
  const std::lock_guard lock(mutex_);
  bookmark_ = bookmark;
}

/// One from the configuration file has no rival, and its first bookmark may have been rolled back.
bool Connector::ownsSavedBookmark() const {
  if (definition_->author == Author::Operator) return true;
  const auto saved = findBookmark(services_.registry, key_);
  return saved && saved->id == bookmark().id;
}

bool Connector::isDiscarded() {
  try {
    commit(std::nullopt);
  } catch (const Stopping&) {
    return services_.settings.memory && definition_->clientId.empty();
  } catch (const std::exception&) {
    return false;
  }
  return !ownsSavedBookmark();
}

}  // namespace weir::server
