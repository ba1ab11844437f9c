import { homedir } from "node:os";
import { resolve } from "node:path";
import { fail } from "../../../../core/errors/errors.ts";
import type { Builtin } from "../../../../core/values/builtin.ts";
import { NativeFunction } from "../../../../core/values/callable.ts";
import { toText } from "../../../../python/text.ts";
import { isTruthy } from "../../../../python/truth.ts";
import { withInlineOptions } from "../../lookups/terms.ts";
import type { AnsibleEnvironment } from "../../play/ansible-environment.ts";
import { asData } from "../../play/variables.ts";
import { currentCaller } from "../../templating/evaluator.ts";
import { Unknown } from "../../templating/unknown.ts";
import { isFile } from "../reading/documents.ts";
import { fileTree } from "./file-tree.ts";
import type { PluginKind } from "./python-plugins.ts";

// What a lone render draws at random, or takes from the clock, would differ from what Ansible writes.

/** The argument without which a filter's result changes from run to run. */
const NEEDED_ARGUMENTS: Readonly<Record<string, string>> = {
  password_hash: "salt",
  random: "seed",
  random_mac: "seed",
  shuffle: "seed",
  strftime: "second",
  type5_pw: "salt",
  vault: "salt",
};

const PASSWORD_OPTIONS = ["length", "encrypt", "chars", "ident", "seed"];

function changes(what: string, advice = "set the variable that holds it with -e"): never {
  return new Unknown(`${what} differs from run to run; ${advice}`).fail();
}

function needing(name: string, builtin: Builtin, argument: string): Builtin {
  const index = (builtin.params ?? []).indexOf(`${argument}?`);
  return {
    ...builtin,
    run(value, ...args) {
      if ((args[index] ?? "") === "") changes(`the filter ${name}`, `give it a ${argument}`);
      return builtin.run.call(this, value, ...args);
    },
  };
}

/** Reads the file of a password, which Ansible would make if it were missing. */
function password(term: unknown, keywords: Record<string, unknown>): string {
  const [name, options] = withInlineOptions(term, new Map(Object.entries(keywords)), PASSWORD_OPTIONS);
  const { evaluator, scope } = currentCaller();
  const path = resolve(toText(scope.dict().get("playbook_dir")), name.replace(/^~(?=\/)/, homedir));
  if (!isFile(path)) new Unknown(`the password look-up would draw a new password; put it in the file ${name}`).fail();
  const [, plain = "", salt] =
    /^(.*?)(?: salt=(\S+))?(?: ident=\S+)?$/s.exec(evaluator.parts.read(path).trimEnd()) ?? [];
  const secret = evaluator.vault.shown(evaluator.vault.remember(plain));
  const scheme = options.get("encrypt") ?? null;
  if (!isTruthy(scheme)) return secret;
  if (!/^(?:md5|sha256|sha512)_crypt$/.test(toText(scheme))) fail(`Jingu lacks the password hash ${toText(scheme)}`);
  const given = asData({
    secret,
    scheme,
    salt: salt ?? changes(`the salt of the password ${name}`, "add it to the file"),
  });
  return toText(scope.with(given).expand("{{ secret|password_hash(scheme, salt) }}", name));
}

export function addUnknowables(environment: AnsibleEnvironment): void {
  const { jinja } = environment;
  for (const [name, builtin] of [...jinja.runtime.filters]) {
    const short = name.replace(/.*\./, "");
    if (Object.hasOwn(NEEDED_ARGUMENTS, short))
      jinja.runtime.define("filter", name, needing(short, builtin, NEEDED_ARGUMENTS[short] as string));
  }
  for (const name of ["now", "lipsum"])
    jinja.addGlobal(name, new NativeFunction(name, ["*", "**"], () => changes(`${name}()`)));
  environment.addLookup("random_choice", () => changes("the look-up random_choice"));
  for (const name of ["filetree", "community.general.filetree"]) environment.addLookup(name, fileTree);
  environment.addLookup("password", (terms, options) => terms.map((term) => password(term, options)));
}

/** Makes a filter, test or look-up give unknown values, since Ansible would take it from a Python file. */
export function addPythonPlugin(environment: AnsibleEnvironment, kind: PluginKind, name: string, file: string): void {
  const run = (): never =>
    new Unknown(`the ${kind} ${name} comes from ${file}, which is not run; write it in JavaScript for --plugin`).fail();
  if (kind === "lookup") environment.addLookup(name, run);
  if (kind === "filter" || kind === "test") environment.jinja.runtime.define(kind, name, { params: ["*", "**"], run });
}
