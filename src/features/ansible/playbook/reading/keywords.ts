import { suggestion } from "../../../../core/errors/suggest.ts";
import { type Entry, failIn } from "./documents.ts";

// Ansible's keywords. Those that nothing in playbook/ reads concern only the connection or the display.

const words = (text: string): string[] => text.split(" ");

const COMMON = words(
  "any_errors_fatal become become_exe become_flags become_method become_user check_mode collections connection debugger diff environment ignore_errors ignore_unreachable module_defaults name no_log port remote_user run_once tags throttle timeout vars",
);

export const ROLE_KEYWORDS = [...COMMON, ...words("delegate_facts delegate_to when")];
export const BLOCK_KEYWORDS = [...ROLE_KEYWORDS, ...words("always block notify rescue")];
export const TASK_KEYWORDS = [
  ...ROLE_KEYWORDS,
  ...words(
    "action args async changed_when delay failed_when listen local_action loop loop_control notify poll register retries until",
  ),
];
export const PLAY_KEYWORDS = [
  ...COMMON,
  ...words(
    "fact_path force_handlers gather_facts gather_subset gather_timeout handlers hosts max_fail_percentage order post_tasks pre_tasks roles serial strategy tasks user validate_argspec vars_files vars_prompt",
  ),
];
export const IMPORT_KEYWORDS = [...COMMON, "when"];
export const LOOP_KEYWORDS = words("break_when extended extended_allitems index_var label loop_var pause");

/** Those that pass to the tasks within, where the nearest one counts. */
export const INHERITED = words(
  "any_errors_fatal check_mode collections connection delegate_facts delegate_to ignore_errors no_log notify port remote_user run_once",
);

export function checkKeywords(entry: Entry, known: readonly string[], what: string): void {
  const odd = [...entry.fields.keys()].find((key) => !known.includes(key));
  if (odd !== undefined) failIn(entry, `'${odd}' is not a keyword of ${what}${suggestion(odd, known)}`);
}
