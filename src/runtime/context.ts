import type { BaseTemplate } from "./template.ts";

/** What one run of a template is given. Each language adds its own way to hold and find names. */
export interface BaseContext {
  readonly template: BaseTemplate;
  /** Which variant of each template runs. */
  readonly resumable: boolean;
  /** The template and those that it has extended so far, from child to ancestor. */
  readonly lineage: BaseTemplate[];
  /** False while the top level runs only for its declarations, ahead of single blocks. */
  rendersPage: boolean;
}
