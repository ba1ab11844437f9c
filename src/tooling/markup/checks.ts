import { type Attribute, HOLE } from "../../html/tags.ts";
import type { Problems } from "../checks/problems.ts";
import { valueFor } from "../editor/grouping.ts";
import { spanAt, touches } from "../editor/tags.ts";
import { type Branch, flatten, type Part } from "../parts.ts";
import { type Unpaired, unpairedTags } from "./balance.ts";
import { type ElementTag, isComponent, isVoid } from "./elements.ts";
import type { Page } from "./page.ts";

/** `relatives` gives the pages that may be printed together with this one. */
export function checkElements(page: Page, relatives: () => Page[], problems: Problems): void {
  const own = unpairedTags(page);
  const others = own.some(({ looseIn }) => looseIn) ? relatives() : [];
  const looseEnds = [...own, ...others.flatMap(unpairedTags)].filter(({ looseIn }) => looseIn);
  const partners = new Map<string, Unpaired[]>();
  for (const end of looseEnds) valueFor(partners, `${end.tag.closing} ${end.tag.key}`, (): Unpaired[] => []).push(end);
  // A header opens what a footer closes, and a piece of a page may close an element around it and open the next.
  const hasPartner = ({ tag, looseIn }: Unpaired): boolean =>
    (partners.get(`${!tag.closing} ${tag.key}`) ?? []).some(
      (other) => other.looseIn !== looseIn || (others.length > 0 && other.tag.closing === other.tag.start < tag.start),
    );
  for (const found of own.filter((each) => !each.looseIn || !hasPartner(each))) reportUnpaired(page, found, problems);
}

function reportUnpaired({ text }: Page, { tag, cutBy }: Unpaired, problems: Problems): void {
  const { name, key, start, closing, selfClosing } = tag;
  if (closing) {
    const why = isVoid(key) ? `<${name}> has no end tag` : `no <${name}> is open here`;
    const hint = key === "p" ? ". A block such as <div> or <ul> ends a paragraph" : "";
    problems.report("stray-end-tag", `</${name}> closes nothing: ${why}${hint}`, tag);
    return;
  }
  const line = cutBy && problems.positionOf(cutBy.start).lineno;
  const when = cutBy ? `not closed before ${text.slice(cutBy.start, cutBy.end)} on line ${line}` : "never closed";
  const hint = selfClosing ? `; a browser ignores the slash, so write </${name}>` : "";
  problems.report("unclosed-element", `<${name}> is ${when}${hint}`, { start, end: start + 1 + name.length });
}

export function checkAttributes(page: Page, { report }: Problems): void {
  const parts = flatten(page.parts);
  const texts = parts.filter((part) => part.kind === "text");
  // The innermost comes last.
  const branches = new Map(
    parts.flatMap(alternativesOf).flatMap((branch) => flatten(branch.body).map((part) => [part, branch])),
  );
  const isRepeat = (first: Attribute, second: Attribute): boolean => {
    const [around, aroundSecond] = [first, second].map(({ start }) => branches.get(spanAt(texts, start) as Part));
    // Two conditions may well rule each other out.
    return !around || !aroundSecond || touches(around, second.start) || touches(aroundSecond, first.start);
  };
  for (const tag of parts.flatMap((part) => page.tagsIn(part))) {
    const seen = new Map<string, Attribute[]>();
    for (const attribute of writtenAttributes(page, tag)) {
      const { name, start } = attribute;
      const earlier = valueFor(seen, isComponent(tag.name) ? name : name.toLowerCase(), (): Attribute[] => []);
      if (earlier.some((first) => isRepeat(first, attribute)))
        report("duplicate-attribute", `the attribute '${name}' is given twice`, { start, end: start + name.length });
      earlier.push(attribute);
    }
  }
}

function alternativesOf(part: Part): readonly Branch[] {
  return part.kind === "section" && part.role !== "plain" ? part.branches : [];
}

function writtenAttributes({ text }: Page, { attributes }: ElementTag): Attribute[] {
  return attributes.filter(({ name, start }) => !name.includes(HOLE) && text.startsWith(name, start));
}
