/** A file of a host, and the task that it comes from. */
export interface PlaybookFile {
  readonly host: string;
  /** An absolute path without `..`. */
  readonly dest: string;
  /** Text, unless its bytes are not UTF-8. */
  readonly content: string | Uint8Array;
  /** The place of the task, as `file:line`. */
  readonly task: string;
  /** Whether the task has `no_log`, so that the content must not be shown. */
  readonly noLog: boolean;
  /**
   * The template as it is stored, whose words are no secret.
   * @internal
   */
  readonly source: string;
}

/** What a task means for a host, other than a file. */
export interface PlaybookNotice {
  readonly host: string;
  /** The file that it is about, if any, with `*` for each part that is unknown. */
  readonly dest?: string | undefined;
  /** The place of the task, as `file:line`. */
  readonly task: string;
  readonly reason: string;
}

/** All that a run of a `Playbook` has found. */
export interface PlaybookResult {
  /** As the last task that writes each one leaves it. */
  readonly files: readonly PlaybookFile[];
  /** The files that depend on what only a real machine could say. */
  readonly unknown: readonly PlaybookNotice[];
  /** The later tasks, such as `lineinfile`, that would change one of `files`. */
  readonly edits: readonly PlaybookNotice[];
  /** Where a host would fail. It has the files up to that task. */
  readonly failures: readonly PlaybookNotice[];
}
