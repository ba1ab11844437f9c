import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { ROOT } from "../../tooling/commands/scratch.ts";

test.each([
  ["variables", `env.fromString("{{ v }}").render({ v: text })`],
  ["templates", "env.fromString(text).render()"],
])("an environment does not keep all the %s that it has seen", (_, render) => {
  const script = `
    import { AnsibleEnvironment } from "jingu/ansible";
    const env = new AnsibleEnvironment();
    for (let n = 0; n < 1000; n++) {
      const text = "{{ " + n + " }}" + "x".repeat(100_000);
      ${render};
    }`;
  const flags = ["--max-old-space-size=64", "--input-type=module", "--eval", script];
  expect(spawnSync(process.execPath, flags, { cwd: ROOT }).status).toBe(0);
});
