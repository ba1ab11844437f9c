import { homeOf, Repository } from "../../../features/ansible/playbook/repository.ts";
import type { Supplies } from "../../../tooling/supplies.ts";
import type { Settings } from "../settings/schema.ts";
import type { TemplateFile } from "./template-files.ts";

/** What Ansible itself gives to a template. */
const MAGIC =
  /^(?:ansible_|template_|inventory_|role_|(?:item|groups|group_names|hostvars|vars|play_hosts|playbook_dir|environment|omit|lookup|query|q|now|undef|packages|services|getent_\w+)$)/;

/** A search of a repository finds these too, though they are no templates. */
const OTHER_FILE = /(?:^|[\\/])(?:ansible\.cfg|requirements[^\\/]*\.txt|files[\\/].*)$/;

/** The playbook repositories that templates lie in. With `isLive`, their files may change between two questions. */
export class Repositories {
  readonly #known = new Map<string, Repository>();
  readonly #isLive: boolean;

  constructor(isLive: boolean) {
    this.#isLive = isLive;
  }

  suppliesOf(template: string, read: () => string): Supplies | undefined {
    const home = homeOf(template);
    if (!home) return undefined;
    const repository = this.#known.get(home.root) ?? new Repository(home.root);
    if (this.#isLive || !this.#known.has(home.root)) repository.refresh();
    this.#known.set(home.root, repository);
    const isOptional = (name: string): boolean =>
      new RegExp(String.raw`\b${name}\b[^}]*?(?:\|\s*(?:default|d)\b|\bis\s+(?:not\s+)?(?:un)?defined)`).test(read());
    return {
      names: repository.names,
      of: (name) =>
        repository.originsOf(name, home.role).map(({ path, text, start, by }) => ({
          document: { file: { path, id: path }, path, text },
          ...{ start, end: start + name.length, by },
        })),
      lacks: (name) =>
        !MAGIC.test(name) &&
        repository.originsOf(name, home.role).length === 0 &&
        !isOptional(name) &&
        repository.knowsAllOf(template),
    };
  }
}

/** Templates that all lie in a playbook repository are Ansible's, unless the settings say otherwise. */
export function withAnsibleFor(files: readonly TemplateFile[], settings: Settings): Settings {
  const isOpen = settings.asAnsible === undefined && settings.ansible === true;
  const homes = isOpen ? files.filter(({ path }) => !OTHER_FILE.test(path)).map(({ path }) => homeOf(path)) : [];
  return homes.length > 0 && homes.every(Boolean) ? { ...settings, asAnsible: true } : settings;
}
