import { HOLE, type Tag } from "../../html/tags.ts";

/** How elements nest, by the HTML standard. */

/** A start tag or an end tag. */
export interface ElementTag extends Tag {
  readonly kind: "element";
  /** What pairs it with its other tag: its name in lower case, a component's as written, and `HOLE` if data decides. */
  readonly key: string;
  /** A start tag that needs no end tag, and has no content. */
  readonly isEmpty: boolean;
}

const names = (list: string): ReadonlySet<string> => new Set(list.split(" "));

const BLOCKS =
  "address article aside blockquote center dd details dialog div dl dt fieldset figcaption figure footer form " +
  "h1 h2 h3 h4 h5 h6 header hgroup hr li main menu nav ol p pre search section summary table ul";
const TABLE_PARTS = "tbody tfoot thead";
const CELL_ENDS = `td th tr ${TABLE_PARTS}`;

const VOID = names("area base basefont br col embed frame hr img input keygen link meta param source track wbr");

/** Those that a browser leaves open after `/>`. Any other name may be one of SVG's, in a piece of a picture. */
const COMMON = names(
  `${BLOCKS} ${CELL_ENDS} html head body a b button em i iframe label option script select span strong textarea`,
);

/** The elements whose end tag is optional, with the start tags that end them. */
const ENDED_BY: ReadonlyMap<string, ReadonlySet<string>> = new Map(
  Object.entries({
    html: "",
    head: "body",
    body: "",
    p: `${BLOCKS} ${CELL_ENDS}`,
    li: "li",
    dt: "dt dd",
    dd: "dt dd",
    rt: "rt rp",
    rp: "rt rp",
    option: "option optgroup hr",
    optgroup: "optgroup hr",
    caption: `colgroup col ${CELL_ENDS}`,
    colgroup: `colgroup ${CELL_ENDS}`,
    thead: TABLE_PARTS,
    tbody: TABLE_PARTS,
    tfoot: TABLE_PARTS,
    tr: `tr ${TABLE_PARTS}`,
    td: CELL_ENDS,
    th: CELL_ENDS,
  }).map(([name, starts]) => [name, names(starts)]),
);

/** Browsers nest no deeper. */
const MAX_DEPTH = 512;

/** `<Link>` and `<ui.Button>`, but not `<BR>`. */
export function isComponent(name: string): boolean {
  return /^[A-Z].*[a-z]|\.[A-Z]/.test(name);
}

export function isVoid(key: string): boolean {
  return VOID.has(key);
}

export function isCommonElement(name: string): boolean {
  return COMMON.has(name) || VOID.has(name) || name === "svg";
}

export function needsEndTag({ key }: ElementTag): boolean {
  return key !== HOLE && !ENDED_BY.has(key);
}

export function elementTag(tag: Tag, text: string, isForeign: boolean): ElementTag {
  const { name, start, closing, selfClosing } = tag;
  const isWritten = text.startsWith(name, start + (closing ? 2 : 1));
  const key = !isWritten ? HOLE : isComponent(name) ? name : name.toLowerCase();
  return { ...tag, kind: "element", key, isEmpty: VOID.has(key) || (selfClosing && (isForeign || !COMMON.has(key))) };
}

/** The elements that stay open when this start tag comes. */
export function parentsOf<Open extends ElementTag>(open: readonly Open[], { key }: ElementTag): readonly Open[] {
  let depth = open.length;
  while (ENDED_BY.get(open[depth - 1]?.key ?? "")?.has(key)) depth--;
  return open.slice(0, depth);
}

/** The elements that are open after this start tag. */
export function opened<Open extends ElementTag>(open: readonly Open[], tag: Open): readonly Open[] {
  const parents = parentsOf(open, tag);
  return tag.isEmpty || parents.length >= MAX_DEPTH ? parents : [...parents, tag];
}

/** Which of the open elements this end tag closes, or -1. A name that data decides may be any. */
export function indexClosedBy(open: readonly ElementTag[], { key }: ElementTag): number {
  const index = open.findLastIndex((element) => element.key === key);
  if (index >= 0) return index;
  return key === HOLE ? open.length - 1 : open.findLastIndex((element) => element.key === HOLE);
}
