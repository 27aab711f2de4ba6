#pragma once

// Arithmetic on instants that stops at the ends of their range.

#include "engine/stream/instant.hpp"

namespace weir {

/// Before every instant, and after every instant.
inline constexpr Instant dawn = Instant::min();
inline constexpr Instant never = Instant::max();

inline constexpr Duration oneTick{1};

/// The duration must not be negative, here and below.
inline Instant later(Instant time, Duration by) {
  return time > never - by ? never : time + by;
}

inline Instant earlier(Instant time, Duration by) {
  return time < dawn + by ? dawn : time - by;
}

/// How far the time is past a multiple of the step, counted from 1970.
inline Duration phaseOf(Instant time, Duration step) {
  const Duration rest = time.time_since_epoch() % step;
  return rest < Duration::zero() ? rest + step : rest;
}

inline Instant floorTo(Instant time, Duration step) {
  return earlier(time, phaseOf(time, step));
}

inline Instant ceilTo(Instant time, Duration step) {
  const Duration phase = phaseOf(time, step);
  return phase == Duration::zero() ? time : later(time, step - phase);
}

}  // namespace weir
