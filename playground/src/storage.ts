const PREFIX = "jingu-playground.";

type Area = "localStorage" | "sessionStorage";

export interface StorageItem<Value> {
  read(): Value | undefined;
  /** Whether the value was stored. */
  write(value: Value): boolean;
  remove(): void;
}

/** Storage may be full, or forbidden by the user's settings. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function storageItem<Value>(area: Area, name: string): StorageItem<Value> {
  const key = PREFIX + name;
  return {
    read: () => attempt(() => JSON.parse(window[area].getItem(key) ?? "")),
    write: (value) =>
      attempt(() => {
        window[area].setItem(key, JSON.stringify(value));
        return true;
      }) ?? false,
    remove: () => attempt(() => window[area].removeItem(key)),
  };
}

export function storedNames(area: Area): string[] {
  const keys = attempt(() => Object.keys(window[area])) ?? [];
  return keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
}
