import type {
  KnownName,
  PartVariables,
  RenderArguments,
  SuppliedName,
  TemplateName,
  WithBlocks,
} from "../../core/runtime/typing.ts";

/** The arguments of a view, once `jingu types` has declared the templates. There is no code here. */

type Wanted<Declared> = Declared extends unknown ? Omit<Declared, SuppliedName> : never;

/** A context that chooses blocks in this way is not checked. */
type ChoosesBlocks = { readonly RENDER_BLOCKS: unknown };

type EndingOf<Name> = Name extends `${string}.${infer Rest}` ? EndingOf<Rest> : Name;

/** As `KnownName`, but a name whose ending no template has may belong to another backend. */
export type KnownView<Name> = KnownName<Name, Foreign<Name>>;

type Foreign<Name> = Name extends `${string}.${string}`
  ? EndingOf<Name> extends EndingOf<TemplateName>
    ? never
    : Name
  : never;

/** What follows a view's name. With the option `blocks`, the context needs only what those blocks need. */
export type ViewArguments<Name, Block, Options> = [TemplateName] extends [never]
  ? [context?: object | undefined, options?: Options | undefined]
  : RenderArguments<
      Wanted<PartVariables<Name, Block>> | ChoosesBlocks,
      true,
      [options?: WithBlocks<Options, Name, Block> | undefined]
    >;
