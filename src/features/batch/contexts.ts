import { dictGet } from "../../core/values/dict.ts";
import { isMapping, type Mapping } from "../../core/values/kinds.ts";
import type { Definition, RunVariables } from "../data/definitions.ts";
import { withDefinitions } from "../data/definitions.ts";
import { merge } from "../data/mappings.ts";
import { pack, unpack } from "../workers/packed-values.ts";
import { type BatchRecord, contentOf } from "./records.ts";

/** Gives each record its variables. */
export interface Contexts {
  contextOf(record: BatchRecord): Mapping;
  /** Undoes whatever a template has changed in the data that records share. */
  forget(): void;
}

/** The shared data, under the record, under the definitions. */
export class RecordContexts implements Contexts {
  readonly #filename: string;
  readonly #pristine: Uint8Array;
  #shared: Mapping = {};
  #definitions: readonly Definition[] = [];

  constructor({ shared, definitions }: RunVariables, recordsName: string) {
    this.#filename = recordsName;
    this.#pristine = pack([shared, definitions]);
    this.forget();
  }

  forget(): void {
    [this.#shared, this.#definitions] = unpack<[Mapping, Definition[]]>(this.#pristine);
  }

  contextOf(record: BatchRecord): Mapping {
    const value = contentOf(record, this.#filename);
    const context = merge(this.#shared, isMapping(value) ? value : {});
    offer(context, "record", value);
    offer(context, "record_name", record.name);
    return withDefinitions(context, this.#definitions);
  }
}

function offer(context: Mapping, name: string, value: unknown): void {
  if (value === undefined || dictGet(context, name) !== undefined) return;
  if (context instanceof Map) context.set(name, value);
  else context[name] = value;
}
