import { readFileSync } from "node:fs";
import type { PlaybookRun } from "../../../features/ansible/playbook/playbook.ts";
import type { PlaybookFile } from "../../../features/ansible/playbook/results.ts";
import type { Vault } from "../../../features/ansible/vault/vault.ts";
import { statsOf } from "../../../features/files/paths.ts";
import { refuseInput } from "../../../features/files/protected-inputs.ts";
import { maskedDiffAgainstFile } from "../diff.ts";
import { DecoyVault } from "../secrets/decoys.ts";
import { openAll } from "../secrets/play.ts";

/** The diffs of a run's files, without its secrets. `rerun` goes through the playbook again, with another vault. */
export class Diffs {
  readonly #vault: Vault;
  readonly #rerun: () => Promise<PlaybookRun>;
  #decoys: Promise<Map<string, PlaybookFile>> | undefined;
  readonly #hasSecrets: boolean;

  constructor(
    run: PlaybookRun,
    vault: Vault,
    passwords: readonly string[],
    rerun: (vault: Vault) => Promise<PlaybookRun>,
  ) {
    this.#vault = vault;
    if (passwords.length > 0) openAll(run.storedValues(), vault, new WeakSet());
    this.#hasSecrets = passwords.length > 0 || vault.secrets.size > 0;
    this.#rerun = () => rerun(new DecoyVault(passwords, (text) => vault.secrets.has(text)));
  }

  /** Nothing if the file at `path` is the same. */
  async of(file: PlaybookFile, path: string): Promise<string | undefined> {
    const { content, noLog, source } = file;
    refuseInput(path);
    const old = statsOf(path)?.isFile() ? readFileSync(path) : undefined;
    if (old?.equals(Buffer.from(content))) return undefined;
    if (noLog || typeof content !== "string")
      return `--- ${old ? path : "/dev/null"}\n+++ ${path}\n${noLog ? "(hidden by no_log)" : "(the bytes differ, and are not UTF-8)"}\n`;
    const secrecy = {
      publicText: source,
      secrets: () => [...this.#vault.secrets],
      renderDecoy: () => this.#decoyOf(file),
    };
    return maskedDiffAgainstFile(path, content, this.#hasSecrets ? secrecy : undefined);
  }

  async #decoyOf(file: PlaybookFile): Promise<string> {
    const keyOf = ({ host, dest }: PlaybookFile): string => `${host} ${dest}`;
    this.#decoys ??= this.#rerun().then(({ files }) => new Map(files.map((each) => [keyOf(each), each])));
    const content = (await this.#decoys).get(keyOf(file))?.content;
    if (typeof content !== "string") throw new Error("with decoys, the playbook does not write this file");
    return content;
  }
}
