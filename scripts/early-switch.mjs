/**
 * Writes a stand-in for the package that leaves the interpreter early: a template or block once it has run so many
 * instructions, and a loop after so many rounds.
 *
 *   node scripts/early-switch.mjs FOLDER INSTRUCTIONS ROUNDS
 */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { EXPORTS } from "../build/entries.mjs";

const [folder, instructions, rounds] = process.argv.slice(2);
const base = Math.max(Number(instructions), 0.5);
const built = (path) => JSON.stringify(new URL(`../${path}`, import.meta.url).href);

mkdirSync(folder, { recursive: true });
const exports = EXPORTS.map(({ name, module }, index) => {
  const lines = [
    `import { costs } from ${built("dist/core/backends/tiers.js")};`,
    `Object.assign(costs, ${JSON.stringify({ base, perCharacter: 0, perRound: base / rounds })});`,
    `export * from ${built(module)};`,
    `export default (await import(${built(module)})).default;`,
  ];
  writeFileSync(join(folder, `${index}.mjs`), lines.join("\n"));
  return [name.replace("jingu", "."), `./${index}.mjs`];
});
writeFileSync(join(folder, "package.json"), JSON.stringify({ exports: Object.fromEntries(exports) }));
