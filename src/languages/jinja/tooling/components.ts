import type { Span } from "../../../core/errors/source.ts";
import type { Analysis } from "../../../tooling/editor/analysis.ts";
import type { Completion } from "../../../tooling/editor/completion.ts";
import type { ProjectIndex } from "../../../tooling/editor/project-index.ts";
import { type TagSpan, touches } from "../../../tooling/editor/tags.ts";
import type { TextQueries } from "../../../tooling/editor/text-queries.ts";
import { componentIn, filesOf } from "../components/files.ts";
import { type ComponentTag, findTags, nameSpanOf, valueSpanOf } from "../components/tags.ts";
import type { ComponentParameter, Root } from "../syntax/tree.ts";

/** The editor's help in the tags of components. It reads them from the text, since one that is being typed is in no tree. */

export const COMPONENT_QUERIES: TextQueries = {
  completions(index, analysis, offset) {
    const { text } = analysis;
    const isText = rootOf(analysis).tokens.some((token) => token.type === "data" && touches(token, offset));
    if (!isText) return undefined;
    const word = wordAt(text, offset);
    if (text[word.start - 1] === "<") return { ...word, items: componentItems(index, analysis) };
    const tag = tagAt(analysis, offset);
    const isInValue = tag?.attributes.some((each) => each.value && touches(valueSpanOf(each) as Span, offset));
    if (!tag || tag.closing || isInValue || !/\s/.test(text.charAt(word.start - 1))) return undefined;
    const given = tag.attributes.filter(({ start }) => start !== word.start).map(({ name }) => parameterName(name));
    const items = parametersOf(find(index, analysis, tag.name))
      .filter(({ name }) => !given.includes(name))
      .map(
        ({ name, isRequired }): Completion => ({
          label: name,
          kind: "parameter",
          summary: isRequired ? "Required" : "",
        }),
      );
    return { start: word.start + Number(text[word.start] === ":"), end: word.end, items };
  },

  definitions(index, analysis, offset) {
    const tag = tagAt(analysis, offset);
    const target = tag && find(index, analysis, tag.name);
    if (!target) return [];
    const { document } = target;
    if (touches(nameSpanOf(tag), offset)) return [{ document, start: 0, end: 0 }];
    const attribute = tag.attributes.find(({ start, name }) => touches({ start, end: start + name.length }, offset));
    const params = parametersOf(target).filter(({ name }) => attribute && name === parameterName(attribute.name));
    return params.map(({ start, end }) => ({ document, start, end }));
  },

  hover(index, analysis, offset) {
    const tag = tagAt(analysis, offset);
    const target = tag && touches(nameSpanOf(tag), offset) && find(index, analysis, tag.name);
    return target ? { ...nameSpanOf(tag), help: describe(tag.name, target) } : undefined;
  },
};

/** The values that are written as `:name="…"`, for the editor to treat as it does `{{ }}`. */
export function quotedExpressions(text: string, { tokens }: Root): TagSpan[] {
  return tagsIn(text, tokens).flatMap(({ attributes }) =>
    attributes.flatMap((attribute) => {
      const contents = valueSpanOf(attribute);
      if (!contents || !attribute.name.startsWith(":") || /\{[{%]/.test(text.slice(contents.start, contents.end)))
        return [];
      return { kind: "output", ...contents, contents, isClosed: true };
    }),
  );
}

function rootOf({ template }: Analysis): Root {
  return template.tree as Root;
}

function tagsIn(text: string, tokens: Root["tokens"]): ComponentTag[] {
  return findTags(text, tokens, "\n").filter((item) => item.type === "component");
}

function tagAt(analysis: Analysis, offset: number): ComponentTag | undefined {
  const { text } = analysis;
  const holds = ({ start, end }: Span): boolean =>
    start < offset && (offset < end || (offset === end && text[end - 1] !== ">"));
  return tagsIn(text, rootOf(analysis).tokens).find(holds);
}

function wordAt(text: string, offset: number): Span {
  let [start, end] = [offset, offset];
  while (/[\w.:@-]/.test(text.charAt(start - 1))) start--;
  while (/[\w.:@-]/.test(text.charAt(end))) end++;
  return { start, end };
}

function parameterName(attribute: string): string {
  return attribute.replace(/^:/, "").replaceAll("-", "_");
}

function find(index: ProjectIndex, from: Analysis, component: string): Analysis | undefined {
  const file = filesOf(component).find((name) => index.project.find(name, from.document));
  return file === undefined ? undefined : index.find(file, from);
}

function parametersOf(component: Analysis | undefined): readonly ComponentParameter[] {
  return (component && rootOf(component).params) ?? [];
}

function describe(name: string, component: Analysis): { signature: string; summary: string } {
  const params = parametersOf(component).map(({ name, default: value, isRequired }) =>
    value ? `${name}=${component.text.slice(value.start, value.end)}` : `${name}${isRequired ? "" : "?"}`,
  );
  return { signature: `<${[name, ...params].join(" ")}>`, summary: "" };
}

function componentItems(index: ProjectIndex, from: Analysis): Completion[] {
  const names = new Set([...index.workspace.names(from.document.file)].flatMap((file) => componentIn(file) ?? []));
  return [...names].flatMap((label) => {
    const component = find(index, from, label);
    return component ? { label, kind: "macro", ...describe(label, component) } : [];
  });
}
