import { Callable } from "../../core/values/callable.ts";
import { Markup } from "../../core/values/markup.ts";

/** A text that is made only if it is used. Django's templates print such a value and Flask's call it; both work. */
export class LazyText extends Callable {
  readonly #make: () => string;

  constructor(make: () => string) {
    super();
    this.#make = make;
  }

  get typeName(): string {
    return "str";
  }

  call(): unknown {
    return this.text();
  }

  override text(): string {
    return this.#make();
  }

  override size(): number {
    return this.text().length;
  }

  override repr(show: (part: unknown) => string): string {
    return show(this.call());
  }

  override toString(): string {
    return this.text();
  }

  toJSON(): string {
    return this.text();
  }
}

/** A `LazyText` that is safe as HTML. */
export class LazyMarkup extends LazyText {
  override call(): Markup {
    return new Markup(this.text());
  }

  override html(): string {
    return this.text();
  }
}
