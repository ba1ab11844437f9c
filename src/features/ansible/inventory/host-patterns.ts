/** How many hosts one pattern may stand for. */
const MAX_HOSTS = 1_000_000;
const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

type Reject = (cause: string) => never;

/** The hosts that `web[01:20].example.com:2222` and the like stand for, and their port. */
export function expandHosts(pattern: string, reject: Reject): { names: string[]; port: number | undefined } {
  const isBracketedAddress = /^\[[^[\]]+\]:\d+$/.test(pattern) && !/^\[\w*:\w+(?::\d+)?\]/.test(pattern);
  const withPort = isBracketedAddress ? /^\[(.+)\]:(\d+)$/ : /^((?:[^:[\]]|\[[^\]]*\])+):(\d+)$/;
  const [, hosts = pattern, port] = withPort.exec(pattern) ?? [];
  let names = [""];
  for (const [index, part] of hosts.split(/\[([^\]]*)\]/).entries()) {
    const endings = index % 2 === 0 ? [part] : expandRange(part, reject);
    if (names.length * endings.length > MAX_HOSTS) refuseSize(reject);
    names = names.flatMap((start) => endings.map((ending) => start + ending));
  }
  return { names, port: port === undefined ? undefined : Number(port) };
}

function expandRange(range: string, reject: Reject): string[] {
  const [, first = "", last = "", step = "1"] =
    /^(\d*):(\d+)(?::([1-9]\d*))?$/.exec(range) ??
    /^([a-z]):([a-z])(?::([1-9]\d*))?$/i.exec(range) ??
    reject(`[${range}] is no range of hosts; write [1:9], [01:20:2] or [a:f]`);
  const isLetters = LETTERS.includes(last);
  const [from, to] = isLetters ? [LETTERS.indexOf(first), LETTERS.indexOf(last)] : [Number(first), Number(last)];
  const width = /^0\d/.test(first) ? first.length : 0;
  if (width > 0 && last.length !== width) reject(`the ends of [${range}] must have equally many digits`);
  if (to < from) reject(`[${range}] ends before it begins`);
  const length = Math.floor((to - from) / Number(step)) + 1;
  if (length > MAX_HOSTS) refuseSize(reject);
  const spell = (place: number): string => (isLetters ? LETTERS.charAt(place) : String(place).padStart(width, "0"));
  return Array.from({ length }, (_, index) => spell(from + index * Number(step)));
}

function refuseSize(reject: Reject): never {
  reject("the pattern stands for more than a million hosts");
}
