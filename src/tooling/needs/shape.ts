import type { Document } from "../project.ts";
import type { Use } from "./meanings.ts";

/** Where a template reads something. */
export interface Location {
  readonly document: Document;
  readonly offset: number;
}

const IDENTIFIER = /^[\p{XID_Start}_]\p{XID_Continue}*$/u;

/** One place in the data, such as `ports[].name`, with what the templates do there. The root holds the variables. */
export class Shape {
  readonly owner: Shape | undefined;
  /** Absent for the root, and for the items or values of a collection. */
  readonly name: string | undefined;
  readonly depth: number;
  readonly fields = new Map<string, Shape>();
  items: Shape | undefined;
  /** Those of a dict. */
  values: Shape | undefined;
  /** Each use, and whether some render is certain to make it. */
  readonly uses = new Map<Use, boolean>();
  /** No render does without it, if its owner is there. */
  isRequired = false;
  /** The first read that is under no condition, or else the first of all. */
  firstRead: (Location & { readonly isCertain: boolean }) | undefined;

  constructor(owner?: Shape, name?: string) {
    this.owner = owner;
    this.name = name;
    this.depth = owner ? owner.depth + 1 : 0;
  }

  field(name: string): Shape {
    const field = this.fields.get(name) ?? new Shape(this, name);
    this.fields.set(name, field);
    return field;
  }

  part(kind: "items" | "values"): Shape {
    this[kind] ??= new Shape(this);
    return this[kind];
  }

  /** Whether it is `other`, or a part of that at any depth. */
  isWithin(other: Shape): boolean {
    return this === other || (this.owner?.isWithin(other) ?? false);
  }

  /** The nearest list or dict whose contents it is part of. */
  get collection(): Shape | undefined {
    return this.name === undefined ? this.owner : this.owner?.collection;
  }

  get variables(): string[] {
    return [...this.fields.keys()].sort();
  }

  /** The paths to the fields of the variables, without those that only lead on to another field. */
  get paths(): string[] {
    const [paths, owners] = [new Set<string>(), new Set<string>()];
    const collect = (shape: Shape, path: string): void => {
      for (const part of [shape.items, shape.values]) if (part) collect(part, `${path}[]`);
      for (const [name, field] of shape.fields) {
        const longer = IDENTIFIER.test(name) ? `${path}.${name}` : `${path}[${JSON.stringify(name)}]`;
        owners.add(path);
        paths.add(longer);
        collect(field, longer);
      }
    };
    for (const [name, variable] of this.fields) collect(variable, name);
    return [...paths].filter((path) => !owners.has(path)).sort();
  }
}
