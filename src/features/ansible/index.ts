export { AnsibleExtension } from "./extension.ts";
export { Inventory, type InventoryOptions } from "./inventory/inventory.ts";
export {
  AnsibleEnvironment,
  type AnsibleOptions,
  type AnsibleRenderOptions,
  type AnsibleTemplate,
  type LookupFunction,
} from "./play/ansible-environment.ts";
