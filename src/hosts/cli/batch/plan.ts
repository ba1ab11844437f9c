import type { RunVariables } from "../../../features/data/definitions.ts";
import type { Settings } from "../settings/schema.ts";
import type { GivenTemplate } from "../templates.ts";

/** All that a thread needs to know of a batch. */
export interface Plan {
  readonly settings: Settings;
  readonly folders: readonly string[];
  /** The template, or the pattern of its name. */
  readonly template: GivenTemplate;
  /** Where the template is a pattern, what comes before it in each name. */
  readonly namePrefix: string | undefined;
  /** The pattern of the output's path within its fixed folder. */
  readonly out: GivenTemplate;
  readonly variables: RunVariables;
  readonly inventory: readonly string[] | undefined;
  readonly limit: string | undefined;
  readonly passwords: readonly string[];
  /** What has been decrypted of the data files and the records. */
  readonly secrets: ReadonlySet<string> | undefined;
  /** What errors call the file of records. */
  readonly recordsName: string;
  readonly check: boolean;
}
