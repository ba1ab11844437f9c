import type { Inventory } from "../../ansible/inventory/inventory.ts";
import type { AnsibleEnvironment } from "../../ansible/play/environment.ts";
import type { MaybePromise } from "../../values/maybe-promise.ts";
import { createAnsibleEnvironment, type Play } from "../as-ansible.ts";
import type { Settings } from "../settings/schema.ts";
import { DecoyVault } from "./decoys.ts";
import type { Secrecy } from "./mask.ts";

/** The secrets of a play, whose environment opens them with the inventory's vault. */
export class PlaySecrets {
  readonly #sets: readonly ReadonlySet<string>[];
  readonly #hasPassword: boolean;
  readonly #createDecoy: () => Promise<AnsibleEnvironment>;
  #decoy: Promise<AnsibleEnvironment> | undefined;

  constructor(settings: Settings, play: Play, inventory: Inventory) {
    const { passwords = [], secrets = new Set() } = play;
    this.#sets = [secrets, inventory.vault.secrets];
    this.#hasPassword = passwords.length > 0;
    const vault = new DecoyVault(passwords, (text) => this.#sets.some((set) => set.has(text)));
    this.#createDecoy = () => createAnsibleEnvironment(settings, play, undefined, inventory, vault);
  }

  /** For a text that has been rendered; `render` does the same in another environment. Nothing if no vault is in use. */
  secrecyOf(
    publicText: string,
    render: (environment: AnsibleEnvironment) => MaybePromise<string>,
  ): Secrecy | undefined {
    const secrets = this.#sets.flatMap((set) => [...set]);
    if (!this.#hasPassword && secrets.length === 0) return undefined;
    const renderDecoy = async (): Promise<string> => {
      this.#decoy ??= this.#createDecoy();
      return render(await this.#decoy);
    };
    return { secrets, publicText, renderDecoy };
  }
}
