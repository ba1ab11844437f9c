import { BaseEnvironment } from "../../../src/core/engine/base-environment.ts";
import { diagnostic } from "../../../src/core/errors/diagnostics.ts";
import { fail } from "../../../src/core/errors/errors.ts";
import * as ir from "../../../src/core/ir/build.ts";
import { defineOperations } from "../../../src/core/ir/operations.ts";
import { rootPart } from "../../../src/core/runtime/parts.ts";
import { loadMentioned } from "../../../src/core/runtime/selection.ts";
import { BaseTemplate } from "../../../src/core/runtime/template.ts";
import { after } from "../../../src/core/values/maybe-promise.ts";
import { renderState } from "../../../src/core/values/render.ts";

/**
 * A language of five tags, with JavaScript's values: `[name]` prints, `[each list]…[end]` loops with `it`,
 * `[try]…[end]` prints `?` for an error, `[count]` counts its own runs in a render, and `[use template]` includes.
 */

function parse(source) {
  const open = [{ body: [] }];
  const diagnostics = [];
  for (const { 0: text, 1: tag, 2: word, index: start } of source.text.matchAll(/\[(\w+) ?(\w*)\]|[^[]+|\[/g)) {
    const node = { tag, word, text, body: [], start, end: start + text.length };
    if (tag !== "end") open.at(-1).body.push(node);
    else if (open.length > 1) open.pop();
    else diagnostics.push(diagnostic("unexpected-tag", "nothing is open", node));
    if (tag === "each" || tag === "try") open.push(node);
  }
  return { source, tree: open[0].body, diagnostics };
}

function bind({ source }) {
  const root = { span: { start: 0, end: source.text.length }, bindings: new Map(), children: new Map() };
  const nothing = { diagnostics: [], exports: [], dependencies: [], builtins: [] };
  return { ...nothing, root, contextNames: new Set(), blocks: new Map(), references: () => [], declarations: () => [] };
}

const operations = defineOperations(
  {
    find: ({ variables }, name) => variables[name] ?? fail(`there is no ${name}`),
    print: (value) => String(value),
    toArray: (source) => [...source],
    open: () => fail("every source is an array by now"),
    use: ({ template, resumable, variables }, name) =>
      after(loadMentioned(template, name), (found) => rootPart(found.createContext(resumable, variables))),
    linkCounter() {
      const count = () =>
        renderState()
          .set(count, (renderState().get(count) ?? 0) + 1)
          .get(count);
      return count;
    },
  },
  {
    print: {
      type: "string",
      inline:
        () =>
        ([value]) => ({ test: `typeof ${value}=="string"`, result: value }),
    },
    linkCounter: { isStateful: true },
  },
);

function lower({ source, tree }) {
  let id = 0;
  const variable = () => ({ id: id++, isCaptured: false });
  const print = (value, span) => ir.write(ir.call(operations.print, [value], span));
  const find = (name, span) => ir.awaited(ir.call(operations.find, [ir.CONTEXT, ir.literal(name)], span), span);

  function statement(node, loop) {
    const body = (inner = loop) => [ir.deferred(() => node.body.map((child) => statement(child, inner)))];
    switch (node.tag) {
      case undefined:
        return ir.write(ir.literal(node.text));
      case "each": {
        const [item, cursor] = [variable(), { variable: variable(), needsObject: false, hasFields: true }];
        const { toArray, open } = operations;
        const round = ir.scope([item], body({ item, cursor }));
        const source = find(node.word, node);
        return ir.scope(
          [cursor.variable],
          [{ kind: "for", source, toArray, open, openArgs: [], cursor, item, body: round, span: node }],
        );
      }
      case "try": {
        const [error, text] = [variable(), variable()];
        const statements = [{ kind: "capture", into: text, statements: body() }];
        const handler = [ir.evaluate(ir.assign(text, ir.literal("?")))];
        return ir.scope([error, text], [{ kind: "catch", statements, error, handler }, ir.write(ir.local(text))]);
      }
      case "it": {
        const position = { kind: "loopField", cursor: loop.cursor, field: "position", span: node };
        return print(ir.binary("+", ir.awaited(ir.local(loop.item), node), position), node);
      }
      case "count":
        return print(ir.apply(ir.linked(operations.linkCounter), [], node), node);
      case "use":
        return {
          kind: "run",
          part: ir.awaited(ir.call(operations.use, [ir.CONTEXT, ir.literal(node.word)], node), node),
          span: node,
        };
      default:
        return print(find(node.tag, node), node);
    }
  }

  const root = {
    scope: ir.scope(
      [],
      tree.map((node) => statement(node)),
    ),
    sourceLength: source.text.length,
  };
  return { root, blocks: new Map(), outline: { blocks: [], exports: [], isStateless: false } };
}

class TinyTemplate extends BaseTemplate {
  createContext(resumable, variables = {}) {
    return { template: this, resumable, lineage: [this], rendersPage: true, variables };
  }
}

// What a precompiled module imports.
export const language = { id: "tiny", Template: TinyTemplate };
export const { find, print, toArray, open, use, linkCounter } = Object.fromEntries(
  Object.entries(operations).map(([name, { run }]) => [name, run]),
);

const library = { filters: new Map(), tests: new Map(), globals: new Map() };
const tiny = { ...language, parse, bind, lower, fingerprint: () => null, operations, library };

export class TinyEnvironment extends BaseEnvironment {
  constructor(options) {
    super(tiny, options);
  }

  languageOptions() {}
}
