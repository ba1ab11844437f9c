import { do_not_optimize, measure } from "mitata";

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 15);
const NANOSECONDS_PER_ROUND = 40e6;

/** Taking its length in bytes flattens the string, so that no engine leaves that work unpaid. */
function consume(text) {
  do_not_optimize(Buffer.byteLength(text));
}

/**
 * The time of each contender in microseconds: the median over several rounds of mitata's mean, which includes garbage
 * collection. The contenders take turns, and each round is scaled to the pace of the median one, so that a slow spell
 * of the machine hits all alike.
 */
export async function timeAll(contenders) {
  const rounds = [];
  for (let round = -1; round < ROUNDS; round++) {
    const times = [];
    for (const run of Object.values(contenders)) {
      const work = run.isAsync ? async () => consume(await run()) : () => consume(run());
      const { avg } = await measure(work, { min_cpu_time: NANOSECONDS_PER_ROUND, min_samples: 5, gc: false });
      times.push(avg / 1000);
    }
    if (round >= 0) rounds.push(times);
  }
  const pace = median(rounds.map(geometricMean));
  const timeOf = (index) => pace * median(rounds.map((times) => times[index] / geometricMean(times)));
  return Object.fromEntries(Object.keys(contenders).map((name, index) => [name, timeOf(index)]));
}

function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

function geometricMean(numbers) {
  return Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);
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
