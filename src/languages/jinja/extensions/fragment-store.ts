import { andThen } from "../../../core/engine/and-then.ts";
import type { GuardedStore } from "../../../core/engine/store.ts";
import type { MaybePromise } from "../../../core/values/maybe-promise.ts";
import type { Stamp } from "./fragment-stamp.ts";

/**
 * How fragments lie in a store. One key can have many texts, such as one for each locale, and a store cannot list its
 * entries. So the two common ones have known places, and each of the others counts only as long as the key's
 * "generation" entry holds what it held when the text was made.
 */

/** Which text a use of the tag stands for. */
export interface FragmentId {
  /** The tag's key, as JSON. */
  readonly key: string;
  readonly autoescape: boolean;
  /** All else that the text depends on, as JSON, if there is anything. */
  readonly variant: string | undefined;
}

export interface Made {
  readonly text: string;
  readonly stamp: Stamp;
}

export interface Stored {
  readonly made: Made | undefined;
  /** To be handed to `writeFragment`. */
  readonly generation: string | undefined;
}

/** Entries of the first format held plain text, which may be one visitor's. */
const FORMAT = 2;
/** The least life of a generation. Its end costs one miss for each of its texts. */
const DAY_MS = 24 * 3600 * 1000;

export function identityOf({ key, autoescape, variant = "" }: FragmentId): string {
  return `${FORMAT} ${key} ${autoescape} ${variant}`;
}

function generationIdentity(key: string): string {
  return `${FORMAT} ${key} generation`;
}

export function readFragment(store: GuardedStore, prefix: string, id: FragmentId): MaybePromise<Stored> {
  const entry = store.read(prefix, identityOf(id));
  const current = id.variant === undefined ? undefined : store.read(prefix, generationIdentity(id.key));
  return andThen(entry, (json) =>
    andThen(current, (generation) => {
      const made = json === undefined ? undefined : (JSON.parse(json) as Made & { generation?: string });
      return { made: made?.generation === generation ? made : undefined, generation };
    }),
  );
}

/** Gives a promise, which never rejects, if the store does. */
export function writeFragment(
  store: GuardedStore,
  prefix: string,
  id: FragmentId,
  { made, generation: known }: Stored,
  lifeMs: number,
): unknown {
  const generation = id.variant === undefined ? undefined : (known ?? Math.random().toString(36).slice(2));
  // Writing a known generation again could undo a deletion.
  const isNew = generation !== undefined && known === undefined;
  const started = isNew && store.write(prefix, generationIdentity(id.key), generation, Math.max(lifeMs, DAY_MS));
  const written = store.write(prefix, identityOf(id), JSON.stringify({ ...made, generation }), lifeMs);
  return andThen(started, () => written);
}

export async function deleteFragment(store: GuardedStore, prefix: string, key: string): Promise<void> {
  const common = [true, false].map((autoescape) => identityOf({ key, autoescape, variant: undefined }));
  await Promise.all([...common, generationIdentity(key)].map((identity) => store.delete(prefix, identity)));
}
