/** Macros, and calls with keyword arguments, for the languages that have them. */
import { suggestion } from "../../core/errors/suggest.ts";
import type { Builtin } from "../../core/values/builtin.ts";
import { at, type Code, copied, echo, joined, muted, quote, ts } from "./code.ts";
import { Scope } from "./scope.ts";
import type { Name, Writer } from "./writer.ts";

export interface Keyword<Value = Code> extends Name {
  readonly value: Value;
}

export function keywordObject(keywords: readonly Keyword[]): Code {
  return ts`{ ${joined(keywords.map((each) => at(each, ts`"${copied(each.name, each.start, "variable")}": ${each.value}`)))} }`;
}

export function call(callee: Code, positional: readonly Code[], keywords: readonly Keyword[] = []): Code {
  if (keywords.length === 0) return ts`${callee}(${joined(positional)})`;
  return ts`$.keywords(${callee}, ${String(positional.length)})(${joined([keywordObject(keywords), ...positional])})`;
}

/** The parameters of a built-in, after its value. */
export function parameterNames({ usage, params = [] }: Pick<Builtin, "usage" | "params">): string[] {
  return [...String([usage ?? params.join(", ")].flat()[0]).matchAll(/(?:^|, )(\w+)/g)].map(
    ([, name]) => name as string,
  );
}

/** The arguments of a built-in, with each keyword in its parameter's place. */
export function inOrder<Value>(
  writer: Writer,
  callee: string,
  names: readonly string[],
  positional: readonly Value[],
  keywords: readonly Keyword<Value>[],
): (Value | undefined)[] {
  const values = [...positional];
  for (const keyword of keywords) {
    const { name, value } = keyword;
    const index = names.indexOf(name);
    if (index < 0) writer.refuse(`'${callee}' has no parameter '${name}'${suggestion(name, names)}`, keyword);
    else if (index < positional.length) writer.refuse(`'${callee}' got '${name}' twice`, keyword);
    else values[index] = value;
  }
  return [...values];
}

export interface ReaderOptions {
  /** The field may be missing from some of the items. */
  readonly isDoubted?: boolean;
  /** The function gives the field's name, for the signature to narrow the items by. */
  readonly givesName?: boolean;
  step(owner: Code, name: Name): Code;
}

/** A filter's `"author.name"`, whose text starts at `start`, as a function of an item. Several may have commas between them. */
export function reader(writer: Writer, paths: string, start: number, options: ReaderOptions): Code {
  const reads = [...paths.matchAll(/[^,]+/g)].map((path) => {
    let code: Code = "$item";
    for (const { 0: name, index } of path[0].matchAll(/[^.]+/g)) {
      const from = start + path.index + index;
      const owner: Code = options.isDoubted ? ts`$.doubted(${code})` : code;
      const step = { name, start: from, end: from + name.length };
      code = at(step, /^\d+$/.test(name) ? writer.index(owner, Number(name)) : options.step(owner, step));
    }
    return code;
  });
  const read = reads.length === 1 ? reads : ts`[${joined(reads)}]`;
  return ts`(${muted("$item")}) => ${options.givesName ? ts`$.fieldName(${read}, ${quote(paths)})` : read}`;
}

export interface Parameter extends Name {
  readonly default: (() => Code) | undefined;
  /** A call must give it, even if the macro has no declaration. */
  readonly isNeeded?: boolean;
  /** Its default is `none`, which a call may then give too. */
  readonly isNullable?: boolean;
}

export interface MacroParts {
  readonly name: Name;
  readonly params: readonly Parameter[];
  readonly takesMorePositional: boolean;
  readonly takesMoreKeywords: boolean;
  /** The names that the language gives the body. */
  readonly implicit: readonly string[];
  body(): void;
}

export function writeMacro(writer: Writer, macro: MacroParts): void {
  const entries = writer.declared.macros.get(macro.name.start);
  const params = macro.params.map((param) => {
    const entry = entries?.find(({ name }) => name.text === param.name);
    const isOptional = param.default !== undefined || (entry ? entry.isOptional : !param.isNeeded);
    const type = entry?.type ? ts`$.Seen<${writer.typeOf(entry)}, $.Language>` : "any";
    return { ...param, isOptional, type, entry };
  });

  const accepted = (param: (typeof params)[number]): Code => [
    param.type,
    param.isOptional ? " | undefined" : "",
    param.isNullable ? " | null" : "",
  ];
  const lastRequired = params.findLastIndex(({ isOptional }) => !isOptional);
  const labels = new Scope();
  const args = params.map(
    (param, index) => ts`${labels.fresh(param.name)}${index > lastRequired ? "?" : ""}: ${accepted(param)}`,
  );
  const keywords = params.map((param) => ts`${quote(param.name)}${param.isOptional ? "?" : ""}: ${accepted(param)}`);
  if (macro.takesMorePositional) args.push("...rest: any[]");
  if (macro.takesMoreKeywords) keywords.push("[name: string]: any");
  const type = echo(ts`$.Macro<[${joined(args)}], ${quote(params.map(({ name }) => name))}, { ${joined(keywords)} }>`);
  if (writer.scope === writer.root) writer.macros.set(macro.name.name, type);
  writer.assign(macro.name, ts`$.unknown as ${type}`);

  const body = (): void => {
    for (const { name } of entries ?? []) {
      if (!params.some((param) => param.name === name.text))
        writer.refuse(`'${name.text}' is no parameter of '${macro.name.name}'`, name);
    }
    for (const name of macro.implicit) writer.assign(name, "$.unknown");
    for (const param of params) {
      const given = ts`$.unknown as ${param.type}${param.entry?.isOptional ? " | undefined" : ""}`;
      if (param.default && !param.entry?.type) writer.read(param.default());
      writer.assign(param, param.default && param.entry?.type ? ts`$.orDefault(${given}, ${param.default()})` : given);
    }
    macro.body();
  };
  writer.late(body, writer.isChecked || (entries !== undefined && writer.document.template !== undefined));
}
