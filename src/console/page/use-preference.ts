import { useState } from 'preact/hooks';

/** A setting of this browser, such as the layers that are shown. Where storage is forbidden, it lasts until the next reload. */
export function usePreference<Value extends string | boolean>(
  name: string,
  usual: Value,
): [Value, (value: Value) => void] {
  const key = `millbridge.${name}`;
  const [value, setValue] = useState(() => stored(key, usual));
  const keep = (chosen: Value): void => {
    setValue(chosen);
    try {
      localStorage.setItem(key, JSON.stringify(chosen));
    } catch {}
  };
  return [value, keep];
}

function stored<Value>(key: string, usual: Value): Value {
  try {
    const value = JSON.parse(localStorage.getItem(key) ?? 'null');
    return typeof value === typeof usual ? value : usual;
  } catch {
    return usual;
  }
}
