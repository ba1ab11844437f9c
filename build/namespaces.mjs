import { RolldownMagicString } from "rolldown";
import { parseSync } from "rolldown/utils";

/**
 * The bundler gives a namespace a getter for each name, and the registries would compile and call hundreds of them as
 * they load. Where each name has its last value already, a frozen object does the same.
 */
export const plainNamespaces = (liveNames) => ({
  name: "plain-namespaces",
  renderChunk(code) {
    if (!code.includes("__exportAll(")) return null;
    const text = new RolldownMagicString(code);
    const statements = parseSync("chunk.js", code).program.body;
    const settled = new Set(statements.filter(({ type }) => type === "FunctionDeclaration").map(({ id }) => id.name));
    const isAssigned = (name) => liveNames.has(name.replace(/\$\d+$/, ""));
    for (const statement of statements) {
      for (const { local } of statement.type === "ImportDeclaration" ? statement.specifiers : [])
        settled.add(local.name);
      for (const { id, init } of statement.declarations ?? []) {
        const getters = init?.callee?.name === "__exportAll" ? init.arguments[0].properties : undefined;
        if (getters?.every(({ value }) => settled.has(value.body.name) && !isAssigned(value.body.name))) {
          const fields = getters.map(({ key, value }) => `${code.slice(key.start, key.end)}: ${value.body.name}`);
          text.overwrite(init.start, init.end, `Object.freeze({ __proto__: null, ${fields} })`);
        }
        settled.add(id.name);
      }
      if (statement.type === "ClassDeclaration") settled.add(statement.id.name);
    }
    return { code: text.toString(), map: text.generateMap({ hires: "boundary" }).toString() };
  },
});
