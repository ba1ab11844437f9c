import { do_not_optimize, measure } from "mitata";

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 7);
const NANOSECONDS_PER_ROUND = 80e6;

/** Taking its length in bytes flattens the string, so that no engine leaves that work unpaid. */
function consume(text) {
  do_not_optimize(Buffer.byteLength(text));
}

/**
 * The time of each contender in microseconds: the median over several rounds of mitata's mean, which includes garbage
 * collection. The contenders take turns, so that a slow spell of the machine hits all alike.
 */
export async function timeAll(contenders) {
  const times = new Map(Object.keys(contenders).map((name) => [name, []]));
  for (let round = -1; round < ROUNDS; round++) {
    for (const [name, run] of Object.entries(contenders)) {
      const work = run.isAsync ? async () => consume(await run()) : () => consume(run());
      const { avg } = await measure(work, { min_cpu_time: NANOSECONDS_PER_ROUND, min_samples: 5, gc: false });
      if (round >= 0) times.get(name).push(avg / 1000);
    }
  }
  return Object.fromEntries([...times].map(([name, all]) => [name, all.sort((a, b) => a - b)[all.length >> 1]]));
}

export function asynchronous(run) {
  return Object.assign(run, { isAsync: true });
}

export function printTable(title, header, rows) {
  const cells = [header, ...rows].map((row) =>
    row.map((cell) => (typeof cell === "number" ? figure(cell) : (cell ?? "–"))),
  );
  const widths = header.map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  const line = (row) =>
    `| ${row.map((cell, column) => cell[column ? "padStart" : "padEnd"](widths[column])).join(" | ")} |`;
  console.log(`\n## ${title}\n`);
  console.log([line(cells[0]), line(widths.map((width) => "-".repeat(width))), ...cells.slice(1).map(line)].join("\n"));
}

function figure(value) {
  return value.toFixed(value >= 100 ? 0 : value >= 10 ? 1 : 2);
}
