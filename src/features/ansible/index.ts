export { AnsibleExtension } from "./extension.ts";
export { Inventory, type InventoryOptions } from "./inventory/inventory.ts";
export {
  AnsibleEnvironment,
  type AnsibleOptions,
  type AnsibleRenderOptions,
  type AnsibleTemplate,
  type LookupFunction,
} from "./play/ansible-environment.ts";
export { Playbook, type PlaybookOptions } from "./playbook/playbook.ts";
export type { PlaybookFile, PlaybookNotice, PlaybookResult } from "./playbook/results.ts";
