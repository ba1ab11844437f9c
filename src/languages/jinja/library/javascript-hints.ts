import { typeName } from "../../../core/values/kinds.ts";

/** A member of one of JavaScript's types, which templates do not have. */
export interface JavaScriptMember {
  /** The Python types of the values that have it in JavaScript. */
  readonly types: string;
  /** What to write instead. */
  readonly jinja: string;
  /** Whether the application's own classes often have a method of this name. */
  readonly isCommonName: boolean;
}

/** By the types that have them. A `?` marks a common name. */
const MEMBERS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  "str Markup list tuple": {
    length: "x|length",
    includes: "item in x",
    indexOf: "x.index(item)",
    "slice?": "x[start:end]",
    "at?": "x[index]",
    "concat?": "x + other",
  },
  "str Markup": {
    toUpperCase: "x|upper",
    toLowerCase: "x|lower",
    "trim?": "x|trim",
    trimStart: "x.lstrip()",
    trimEnd: "x.rstrip()",
    startsWith: "x.startswith(text)",
    endsWith: "x.endswith(text)",
    padStart: "x.rjust(width)",
    padEnd: "x.ljust(width)",
    replaceAll: "x|replace(old, new)",
    substring: "x[start:end]",
    substr: "x[start:end]",
    charAt: "x[index]",
    "repeat?": "x * count",
  },
  "list tuple": {
    push: "x.append(item)",
    unshift: "x.insert(0, item)",
    "shift?": "x.pop(0)",
    "join?": "x|join(separator)",
    "map?": "x|map(attribute='name')",
    "filter?": "x|selectattr('name')",
    "find?": "x|selectattr('name')|first",
    forEach: "{% for item in x %}",
  },
  "int float": {
    toFixed: "'%.2f'|format(x)",
    toPrecision: "'%.3g'|format(x)",
    "toLocaleString?": "'{:,}'.format(x)",
  },
  datetime: {
    toISOString: "x.isoformat()",
    toLocaleDateString: "x.strftime('%Y-%m-%d')",
    toLocaleTimeString: "x.strftime('%H:%M')",
    "toLocaleString?": "x.strftime('%Y-%m-%d %H:%M')",
    toDateString: "x.strftime('%a %b %d %Y')",
    getFullYear: "x.year",
    getMonth: "x.month",
    "getDate?": "x.day",
    getDay: "x.isoweekday()",
    getHours: "x.hour",
    getMinutes: "x.minute",
    "getTime?": "x.timestamp() * 1000",
  },
  "dict set": { "has?": "key in x", hasOwnProperty: "key in x" },
  set: { "size?": "x|length" },
  "str Markup list dict int float bool datetime": { "toString?": "x|string" },
};

export function javaScriptMembers(name: string): JavaScriptMember[] {
  return Object.entries(MEMBERS).flatMap(([types, members]) => {
    const key = [name, `${name}?`].find((spelling) => Object.hasOwn(members, spelling));
    return key ? { types, jinja: members[key] as string, isCommonName: key !== name } : [];
  });
}

export function describeJavaScriptMember(name: string, { jinja }: Pick<JavaScriptMember, "jinja">): string {
  return `'${name}' is JavaScript; in Jinja, write ${jinja}`;
}

/** For the error about a member that a value lacks. */
export function javaScriptHint(owner: unknown, name: string): string | undefined {
  const member = javaScriptMembers(name).find(({ types }) => types.split(" ").includes(typeName(owner)));
  return member && describeJavaScriptMember(name, member);
}
