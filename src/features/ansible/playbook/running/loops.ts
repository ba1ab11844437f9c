import { fail } from "../../../../core/errors/errors.ts";
import { typeName } from "../../../../core/values/kinds.ts";
import { toText } from "../../../../python/text.ts";
import type { Variables } from "../../inventory/overriding.ts";
import { layered } from "../../play/variables.ts";
import type { Scope } from "../../templating/scope.ts";
import { Unknown } from "../../templating/unknown.ts";
import { listOf } from "../reading/documents.ts";
import { checkKeywords, LOOP_KEYWORDS } from "../reading/keywords.ts";
import type { Task } from "../reading/steps.ts";
import { asBoolean, evaluate, snapshot } from "./values.ts";

/** `loop`, or such as `with_items`. */
export function loopKeywordOf({ fields }: Task): string | undefined {
  return [...fields].find(([key, value]) => (key === "loop" || key.startsWith("with_")) && value !== null)?.[0];
}

export function loopControlOf(task: Task): Variables {
  const fields = layered([(task.fields.get("loop_control") ?? {}) as Variables]);
  checkKeywords({ ...task, fields }, LOOP_KEYWORDS, "loop_control");
  return fields;
}

/** A loop's items as stored values, any part of which may be unknown. */
export function itemsOfLoop(task: Task, keyword: string, scope: Scope): unknown[] | Unknown {
  const lookup = keyword.replace(/^with_/, "");
  const given = snapshot(() => scope.expand(task.fields.get(keyword), keyword), lookup === "first_found");
  if (given instanceof Unknown) return given;
  if (keyword === "loop")
    return Array.isArray(given) ? given : fail(`loop needs a list, not a ${typeName(scope.expand(given, keyword))}`);
  const inner = scope.with(layered([{ loop_lookup: lookup, loop_terms: listOf(given) }]));
  inner.kind = task.module.includes("template") ? "templates" : task.module.includes("var") ? "vars" : "files";
  return snapshot(() => inner.expand("{{ query(loop_lookup, *loop_terms) }}", keyword)) as unknown[] | Unknown;
}

/** The variables of each round. Where the items are unknown, one round stands for all. */
export function roundsOf(task: Task, items: unknown[] | Unknown, scope: Scope): Variables[] {
  const control = loopControlOf(task);
  const setting = (key: string, usual: unknown): unknown => evaluate(scope, control.get(key) ?? usual, key);
  const [name, indexName] = [toText(setting("loop_var", "item")), toText(setting("index_var", ""))];
  const [isExtended, listsAll] = [
    asBoolean(setting("extended", false), "extended"),
    setting("extended_allitems", true),
  ];
  const round = (item: unknown, index: unknown, details: () => unknown): Variables =>
    layered([
      new Map([
        [name, item],
        ["ansible_loop_var", name],
      ]),
      indexName
        ? new Map([
            [indexName, index],
            ["ansible_index_var", indexName],
          ])
        : undefined,
      isExtended ? { ansible_loop: details() } : undefined,
    ]);
  if (items instanceof Unknown) return [round(items, items, () => items)];
  const { length } = items;
  return items.map((item, index) =>
    round(item, index, () =>
      layered([
        { index: index + 1, index0: index, first: index === 0, last: index === length - 1, length },
        { revindex: length - index, revindex0: length - index - 1 },
        { allitems: asBoolean(listsAll, "extended_allitems") ? items : undefined },
        { nextitem: items[index + 1], previtem: items[index - 1] },
      ]),
    ),
  );
}
