// Writes the modules in test/features/precompile/fixtures for the current format. Those of a released format must never change.
import { rmSync } from "node:fs";
import { DictLoader, selectAutoescape } from "jingu";
import { FORMAT } from "../dist/core/engine/module-format.js";
import { environmentOf, frozenCases, MAIN } from "../test/features/precompile/frozen.mjs";

for (const frozen of frozenCases(FORMAT)) {
  const loader = new DictLoader({ ...frozen.templates, [MAIN]: frozen.template });
  environmentOf({ options: { autoescape: selectAutoescape(), ...frozen.options } }, loader).compileTemplates(
    frozen.module,
  );
  rmSync(new URL(`${frozen.id}.d.mts`, frozen.module));
}
