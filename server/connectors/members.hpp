#pragma once

#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace weir::server {

/// A flat JSON object of settings. The readers give an empty text for a member that is missing or null, and throw
/// InputError for a bad one. No error quotes a value that could be a secret.
class Members {
public:
  explicit Members(const std::string& json);

  /// The same for any layout and order of the members.
  [[nodiscard]] const std::string& json() const { return json_; }
  static std::string jsonOf(std::string_view name, std::string_view value);

  void refuseAllBut(const std::vector<std::string_view>& known) const;

  /// Throws HttpError for any member whose name ends in File.
  void refuseFiles() const;

  [[nodiscard]] std::string text(const std::string& name) const;
  [[nodiscard]] std::string required(const std::string& name) const;
  [[nodiscard]] std::string choice(const std::string& name, const std::vector<std::string_view>& choices) const;
  [[nodiscard]] bool flag(const std::string& name) const;

  /// The name of a file that can be read.
  [[nodiscard]] std::string file(const std::string& name) const;

  /// The member, or else the first line of the file that its name with File names.
  [[nodiscard]] std::string secret(const std::string& name) const;

private:
  /// The monostate is a number.
  std::map<std::string, std::variant<std::monostate, bool, std::string>> values_;
  std::string json_;
};

}  // namespace weir::server
