import { findPythonMember } from "../../python/methods/index.ts";
import type { Document, Project } from "../project.ts";
import { followDjango } from "./django.ts";
import { followJinja } from "./jinja.ts";
import { Needs, type NeedsOptions } from "./needs.ts";
import { followNunjucks } from "./nunjucks.ts";

/** How a language reads data. */
export interface DataRules {
  follow(needs: Needs, document: Document): void;
  /** Whether the language itself gives a value such as `sample` this member. */
  hasMember(sample: unknown, name: string): boolean;
  /** Reading a function calls it. */
  readonly callsFunctions?: boolean;
  /** A dict's methods are read as its fields are, with no call to tell them apart. */
  readonly readsMethods?: boolean;
  /** The variables that views supply to this language alone. */
  readonly supplied?: readonly string[];
  /** A loop over `null` is empty, and no error. */
  readonly loopsOverNull?: boolean;
}

function hasPythonMember(sample: unknown, name: string): boolean {
  return findPythonMember(sample, name) !== undefined;
}

const RULES: Readonly<Record<string, DataRules>> = {
  jinja: { follow: followJinja, hasMember: hasPythonMember },
  django: {
    follow: followDjango,
    hasMember: hasPythonMember,
    callsFunctions: true,
    readsMethods: true,
    supplied: ["messages"],
    loopsOverNull: true,
  },
  nunjucks: { follow: followNunjucks, hasMember: (sample, name) => name in Object(sample), loopsOverNull: true },
};

export function rulesOf({ language }: Project): DataRules {
  const rules = RULES[language];
  if (!rules) throw new TypeError(`cannot tell what data a template in the language '${language}' needs`);
  return rules;
}

/** What a render of this template reads, through its parents, includes and macros. */
export function needsOf(project: Project, document: Document, options: NeedsOptions = {}): Needs {
  const needs = new Needs(project, options);
  rulesOf(project).follow(needs, document);
  return needs;
}
