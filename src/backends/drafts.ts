import type { Draft, Link, Program } from "../runtime/program.ts";

/** A loop over this many items wins back what compiling costs. */
const LONG_LIST = 200;

/**
 * Generating code costs as much as dozens of small renders, and many templates are rendered only once. So the first
 * `render` of a template interprets it, and what it reaches, unless the data promises a long run.
 */
export class Drafts {
  readonly #variables: object;
  readonly #programs = new Map<Draft, Program>();

  constructor(variables: object) {
    this.#variables = variables;
  }

  /** The interpreted program, if this render is to use one. A draft serves a single render. */
  programOf(draft: Draft, link: Link): Program | undefined {
    if (!draft.isSpent && ![...draft.contextNames].some((name) => this.#isLongList(name))) {
      draft.isSpent = true;
      this.#programs.set(draft, draft.factory(link));
    }
    return this.#programs.get(draft);
  }

  /** It calls no getter, which might have effects. */
  #isLongList(name: string): boolean {
    const value = Object.getOwnPropertyDescriptor(this.#variables, name)?.value;
    return Array.isArray(value) && value.length >= LONG_LIST;
  }
}
