import { dictValues } from "../../../core/values/dict.ts";
import { isMapping } from "../../../core/values/kinds.ts";
import type { MaybePromise } from "../../../core/values/maybe-promise.ts";
import type { Inventory } from "../../../features/ansible/inventory/inventory.ts";
import type { AnsibleEnvironment, AnsibleRenderOptions } from "../../../features/ansible/play/ansible-environment.ts";
import { isEncrypted } from "../../../features/ansible/templating/tags.ts";
import { type Vault, VaultError } from "../../../features/ansible/vault/vault.ts";
import { createAnsibleEnvironment, type Play } from "../as-ansible.ts";
import type { Settings } from "../settings/schema.ts";
import { DecoyVault } from "./decoys.ts";
import type { Secrecy } from "./mask.ts";

/** The secrets of a play, whose environment opens them with the inventory's vault. */
export class PlaySecrets {
  readonly #vault: Vault;
  readonly #sets: readonly ReadonlySet<string>[];
  readonly #hasPassword: boolean;
  readonly #createDecoy: () => Promise<AnsibleEnvironment>;
  readonly #searched = new WeakSet<object>();
  #decoy: Promise<AnsibleEnvironment> | undefined;

  constructor(settings: Settings, play: Play, inventory: Inventory) {
    const { passwords = [], secrets = new Set() } = play;
    this.#vault = inventory.vault;
    this.#sets = [secrets, inventory.vault.secrets];
    this.#hasPassword = passwords.length > 0;
    const vault = new DecoyVault(passwords, (text) => this.#sets.some((set) => set.has(text)));
    this.#createDecoy = () => createAnsibleEnvironment(settings, play, undefined, inventory, vault);
  }

  /** For a task that has been rendered; `render` does the same in another environment. Nothing if no vault is in use. */
  secrecyOf(
    task: AnsibleRenderOptions,
    publicText: string,
    render: (environment: AnsibleEnvironment) => MaybePromise<string>,
  ): Secrecy | undefined {
    if (!this.#hasPassword && this.#vault.secrets.size === 0) return undefined;
    const decoy = (): Promise<AnsibleEnvironment> => {
      this.#decoy ??= this.#createDecoy();
      return this.#decoy;
    };
    return {
      publicText,
      renderDecoy: async () => render(await decoy()),
      secrets: async () => {
        openAll((await decoy()).storedVariables(task), this.#vault, this.#searched);
        return this.#sets.flatMap((set) => [...set]);
      },
    };
  }
}

/** Opens each encrypted value within, since an old file may hold one that its template no longer reads. */
export function openAll(value: unknown, vault: Vault, searched: WeakSet<object>): void {
  if (!(Array.isArray(value) || isMapping(value)) || searched.has(value)) return;
  searched.add(value);
  try {
    if (isEncrypted(value)) vault.openValue(String(value.__ansible_vault));
  } catch (error) {
    if (!(error instanceof VaultError)) throw error;
  }
  for (const part of Array.isArray(value) ? value : dictValues(value)) openAll(part, vault, searched);
}
