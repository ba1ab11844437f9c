import type { Inventory } from "../../ansible/inventory/inventory.ts";
import type { AnsibleRenderOptions, AnsibleTemplate } from "../../ansible/play/environment.ts";
import { asData, layered } from "../../ansible/play/variables.ts";
import type { Change, Renderer } from "../../batch/jobs.ts";
import { contentOf } from "../../batch/records.ts";
import { isMapping } from "../../values/kinds.ts";
import { createAnsibleEnvironment } from "../as-ansible.ts";
import type { Plan } from "./plan.ts";

/** Its contexts are options of a render: each record's variables are put together afresh, and share nothing. */
export async function createAnsibleRenderer(
  plan: Plan,
  inventory: Inventory,
  deliver: (path: string, text: string) => Change,
): Promise<Renderer> {
  const { settings, namePrefix, folders } = plan;
  const environment = await createAnsibleEnvironment(settings, plan, undefined, inventory);
  const [out, main] = [plan.out, plan.template].map(({ source, name, filename }) =>
    environment.fromSource({ text: source, name, filename }),
  ) as [AnsibleTemplate, AnsibleTemplate];
  const chosen = new Map<string, AnsibleTemplate>();
  const templateFor = (task: AnsibleRenderOptions): AnsibleTemplate => {
    if (namePrefix === undefined) return main;
    const name = namePrefix + main.render({}, task);
    if (!chosen.has(name)) chosen.set(name, environment.getTemplateIn(folders, name));
    return chosen.get(name) as AnsibleTemplate;
  };

  return {
    contextOf(record) {
      if (plan.inventory) return { host: record.name };
      const value = contentOf(record, plan.recordsName);
      return {
        record: layered([{ record: value }, asData({ record_name: record.name }), isMapping(value) ? value : {}]),
      };
    },
    renderPath: (task) => out.render({}, task as AnsibleRenderOptions),
    produce(context, path) {
      const task = { ...context, dest: path };
      if (settings.plugins.length === 0) return deliver(path, templateFor(task).render({}, task));
      return templateFor(task)
        .renderAsync({}, task)
        .then((text) => deliver(path, text));
    },
  };
}
