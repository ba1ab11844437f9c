import { failAt } from "../../data/errors.ts";
import { expandHosts } from "./host-patterns.ts";
import type { Group, HostGraph } from "./model.ts";
import { literalOrText } from "./python-literal.ts";

type Reject = (cause: string) => never;

const HEADER = /^\[([^:\]\s]+)(?::(\w+))?\]\s*(?:#.*)?$/;
const SHELL_TOKEN = /\s+|#.*|'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s#'"\\]+|./g;

/** Adds the hosts, groups and variables of an INI inventory. */
export function readIniInventory(
  text: string,
  filename: string,
  inventory: HostGraph,
  note: (message: string) => void,
): void {
  const declared = new Set(inventory.groups.keys());
  const mentioned = new Map<string, Reject>();
  /** A group joins the parents that have named it too early only when its own section comes. */
  const waitingParents = new Map<string, Group[]>();
  let group = inventory.group("ungrouped");
  let part = "hosts";

  for (const [index, written] of text.split("\n").entries()) {
    const line = written.trim();
    if (line === "" || /^[#;]/.test(line)) continue;
    const span = { start: written.indexOf(line), end: written.length };
    const reject: Reject = (cause) => failAt({ text: written, filename, firstLine: index + 1 }, span, cause);
    const [, name, suffix = "hosts"] = HEADER.exec(line) ?? [];
    if (name !== undefined) {
      if (!["hosts", "vars", "children"].includes(suffix)) reject("a section ends in ':vars', ':children' or nothing");
      [group, part] = [inventory.group(name), suffix];
      if (part === "vars") mentioned.set(name, reject);
      else {
        declared.add(name);
        for (const parent of waitingParents.get(name) ?? []) inventory.addChild(parent, group);
      }
    } else if (line.startsWith("[") && line.endsWith("]")) reject("a group's name cannot hold spaces");
    else if (part === "vars") {
      const [key, value] = assignment(line, reject);
      const keepsComment = typeof value === "string" && /\s[#;]\s/.test(value) && line.endsWith(value);
      if (keepsComment) note(`${filename}:${index + 1}: the comment is part of the value, as in Ansible`);
      inventory.setVariables(group, [[key, value]]);
    } else if (part === "hosts") addHosts(line, group, filename, inventory, reject);
    else {
      const child = /^([^:\]\s]+)\s*(?:#.*)?$/.exec(line)?.[1] ?? reject("expected the name of a group");
      mentioned.set(child, reject);
      if (inventory.groups.has(child)) inventory.addChild(group, inventory.group(child));
      else waitingParents.set(child, [...(waitingParents.get(child) ?? []), group]);
    }
  }
  for (const [name, reject] of mentioned) if (!declared.has(name)) reject(`there is no group '${name}'`);
}

function addHosts(line: string, group: Group, filename: string, inventory: HostGraph, reject: Reject): void {
  const [pattern = "", ...words] = shellWords(line, reject);
  if (pattern === "---" || /[^:]:$/.test(pattern)) reject("this looks like YAML, but the file is read as INI");
  const { names, port } = expandHosts(pattern, reject);
  const variables = words.map((word) => assignment(word, reject));
  for (const name of names) inventory.setVariables(inventory.addHost(name, group, filename, port), variables);
}

function assignment(text: string, reject: Reject): [name: string, value: unknown] {
  const equals = text.indexOf("=");
  if (equals < 1) reject(`expected name=value, found '${text}'`);
  return [text.slice(0, equals).trim(), literalOrText(text.slice(equals + 1).trim())];
}

/** Splits as a POSIX shell does, without any expansion. */
function shellWords(line: string, reject: Reject): string[] {
  const words: string[] = [];
  let isInWord = false;
  for (const token of line.match(SHELL_TOKEN) ?? []) {
    if (/^['"\\]$/.test(token)) reject(token === "\\" ? "the line ends in a backslash" : "a quote is not closed");
    const isGap = /^[\s#]/.test(token);
    if (!isGap) words.push((isInWord ? words.pop() : "") + unquoted(token));
    isInWord = !isGap;
  }
  return words;
}

function unquoted(token: string): string {
  if (token.startsWith('"')) return token.slice(1, -1).replace(/\\(["\\])/g, "$1");
  if (token.startsWith("'")) return token.slice(1, -1);
  return token.startsWith("\\") ? token.slice(1) : token;
}
