// The built-in `min` and `max` take care over NaN and -0, which makes them several times as slow.

export function lesser(one: f64, other: f64): f64 {
  return one < other ? one : other;
}

export function greater(one: f64, other: f64): f64 {
  return one > other ? one : other;
}
