import { fail } from "../../core/errors/errors.ts";
import { EngineObject } from "../../core/values/engine-object.ts";
import { lengthOf, Pipeline } from "../../core/values/iteration.ts";
import { qualifiedTypeName, typeName } from "../../core/values/kinds.ts";
import { findElement } from "../attributes.ts";
import { isIn } from "../comparison.ts";
import { repr, toText } from "../text.ts";
import { type Members, method, property } from "./members.ts";

/** What `__class__` gives: the name of a type, and no way to the type itself. */
class TypeLabel extends EngineObject {
  readonly #name: string;
  readonly #qualifiedName: string;

  constructor(value: unknown) {
    super();
    this.#name = typeName(value);
    this.#qualifiedName = qualifiedTypeName(value);
  }

  get typeName(): string {
    return "type";
  }

  override getAttribute(name: string): unknown {
    return name === "__name__" ? this.#name : undefined;
  }

  override repr(): string {
    return `<class '${this.#qualifiedName}'>`;
  }
}

const labels = new Map<string, TypeLabel>();

/** One label for each type, so that `a.__class__ == b.__class__` holds. */
function labelOf(value: unknown): TypeLabel {
  const label = labels.get(typeName(value)) ?? new TypeLabel(value);
  labels.set(typeName(value), label);
  return label;
}

function elementOf(owner: unknown, key: unknown): unknown {
  const element = findElement(owner, key);
  return element === undefined ? fail(`the ${typeName(owner)} has no element ${repr(key)}`) : element;
}

/** Those of Python's special members that real templates lean on. Their underscores keep them out of a sandbox. */
export function objectMembers(): Members {
  return {
    __class__: property(labelOf),
    __str__: method([], toText),
    __repr__: method([], (owner) => repr(owner)),
  };
}

export function collectionMembers(): Members {
  return {
    __iter__: method([], (owner) => new Pipeline(owner)),
    __len__: method([], lengthOf),
    __contains__: method(["key"], (owner, item: unknown) => isIn(item, owner)),
    __getitem__: method(["key"], elementOf),
  };
}
