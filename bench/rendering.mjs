import assert from "node:assert/strict";
import { SandboxedEnvironment } from "../dist/node/sandbox.js";
import { jinguTemplate } from "./jingu.mjs";
import { peers, withPlainEntities } from "./peers.mjs";
import { asynchronous, printTable, timeAll } from "./timing.mjs";
import { shapes, workloads } from "./workloads/index.mjs";

const HAND = "hand-written";

function ownContenders(workload, data) {
  const compiled = jinguTemplate(workload);
  const sandboxed = jinguTemplate(workload, {}, SandboxedEnvironment);
  const interpreted = jinguTemplate(workload, { backend: "interpreter" });
  return {
    [HAND]: () => workload.hand(data),
    Jingu: () => compiled.render(data),
    "Jingu, `renderAsync`": asynchronous(() => compiled.renderAsync(data)),
    "Jingu, sandbox": () => sandboxed.render(data),
    "Jingu, interpreter": () => interpreted.render(data),
  };
}

function peerContenders(workload, data) {
  const prepared = Object.entries(peers).map(([name, prepare]) => [name, prepare(workload)]);
  return Object.fromEntries(
    prepared.filter(([, render]) => render).map(([name, render]) => [name, () => render(data)]),
  );
}

/** The times by workload and contender, once all have been seen to give the same text. */
async function timeWorkloads(all, contendersOf) {
  const times = {};
  for (const [name, workload] of Object.entries(all)) {
    const contenders = contendersOf(workload, workload.data());
    for (const [contender, run] of Object.entries(contenders)) {
      assert.equal(withPlainEntities(await run()), contenders[HAND](), `${contender} gives other text for ${name}`);
    }
    times[name] = await timeAll(contenders);
  }
  return times;
}

export async function rendering() {
  const times = await timeWorkloads(workloads, (...args) => ({
    ...ownContenders(...args),
    ...peerContenders(...args),
  }));
  const columns = Object.values(times);
  const names = Object.keys(times.line).filter((name) => name !== HAND);
  const rows = names.map((name) => [name, ...columns.map((column) => column[name] && column[name] / column[HAND])]);
  const base = [`${HAND}, in µs`, ...columns.map((column) => column[HAND])];
  printTable("Rendering, in multiples of a hand-written function's time", ["", ...Object.keys(times)], [base, ...rows]);
}

export async function otherShapes() {
  const times = await timeWorkloads(shapes, ownContenders);
  const rows = Object.entries(times).map(([name, { [HAND]: hand, ...rest }]) => [
    name,
    hand,
    ...Object.values(rest).map((time) => time / hand),
  ]);
  printTable(
    "Other shapes, likewise",
    ["", `${HAND}, in µs`, "Jingu", "`renderAsync`", "sandbox", "interpreter"],
    rows,
  );
}
