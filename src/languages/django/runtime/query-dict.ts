import { tuple } from "../../../core/values/tuple.ts";
import { encodeQuery } from "../formats/urls.ts";

/** A query or a form, as a dict of the last value for each name. */
export class QueryDict extends Map<string, string> {
  readonly #lists = new Map<string, string[]>();

  constructor(pairs: readonly (readonly [name: string, value: string])[]) {
    super(pairs);
    for (const name of this.keys()) this.#lists.set(name, []);
    for (const [name, value] of pairs) this.#lists.get(name)?.push(value);
  }

  lists(): [name: string, values: string[]][] {
    return [...this.#lists].map((entry) => tuple(entry) as unknown as typeof entry);
  }

  getlist(name: string): string[] {
    return [...(this.#lists.get(name) ?? [])];
  }

  dict(): Map<string, string> {
    return new Map(this);
  }

  urlencode(): string {
    return encodeQuery([...this.#lists].flatMap(([name, values]) => values.map((value) => [name, value])));
  }
}
