import { patches } from "../runtime/patches.ts";
import { settings } from "./settings.ts";

const HONOURED = ["escape", "memberLookup", "suppressValue"];

/** An object of these members. Replacing one either takes effect in every template, or throws. */
export function patchable<Members extends object>(owner: string, members: Members): Members {
  const guarded = {} as Members;
  for (const [name, original] of Object.entries(members)) {
    const get = (): unknown => Reflect.get(patches, name) ?? original;
    const set = (value: unknown): void => {
      if (value === get()) return;
      if (!HONOURED.includes(name)) throw new TypeError(`Jingu does not support replacing nunjucks.${owner}.${name}`);
      Reflect.set(patches, name, value === original ? undefined : value);
      settings.patchCount++;
    };
    Object.defineProperty(guarded, name, { get, set, enumerable: true });
  }
  return guarded;
}
