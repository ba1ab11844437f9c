import { detached } from "../core/values/texts.ts";

const MAX_ENTRIES = 500;
const MAX_KEY_LENGTH = 200;

/** `parse`, remembering its results. Templates use few formats and paths, and use each many times. */
export function memoByText<T extends object>(parse: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    if (text.length > MAX_KEY_LENGTH) return parse(text);
    let parsed = known.get(text);
    if (!parsed) {
      if (known.size >= MAX_ENTRIES) known.clear();
      const key = detached(text);
      parsed = parse(key);
      known.set(key, parsed);
    }
    return parsed;
  };
}
