import type { Module } from "../running/task-call.ts";
import { assert, debug, failModule, validateArguments } from "./checks.ts";
import { copy, template } from "./files.ts";
import { addHost, groupBy } from "./inventory.ts";
import { machineModule, setup } from "./machine.ts";
import { includeVars, setFact } from "./variables.ts";

const MODULES: Readonly<Record<string, Module>> = {
  add_host: addHost,
  assert,
  copy,
  debug,
  fail: failModule,
  gather_facts: setup,
  group_by: groupBy,
  include_vars: includeVars,
  set_fact: setFact,
  setup,
  template,
  validate_argument_spec: validateArguments,
};

export function moduleNamed(name: string): Module {
  return Object.hasOwn(MODULES, name) ? (MODULES[name] as Module) : machineModule;
}
