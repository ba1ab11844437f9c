import type { RenderOptions } from "../values/render.ts";
import type { TemplateStream } from "./stream.ts";
import type { StreamOptions } from "./template.ts";
import type {
  BlocksOf,
  BlockVariables,
  KnownBlocks,
  PartVariables,
  RenderArguments,
  VariablesOf,
  WithBlocks,
} from "./typing.ts";

type PageRender<Name, IsAsync, Result> = (
  ...args: RenderArguments<VariablesOf<Name>, IsAsync, [options?: RenderOptions]>
) => Result;

type BlockRender<Name, IsAsync, Result> = <Block extends string>(
  names: KnownBlocks<BlocksOf<Name>, Block>,
  ...args: RenderArguments<BlockVariables<BlocksOf<Name>, Block>, IsAsync, [options?: RenderOptions]>
) => Result;

/** A stream of some blocks needs only what they need. */
type StreamRender<Name> = <Block extends string = never>(
  ...args: RenderArguments<PartVariables<Name, Block>, true, [options?: WithBlocks<StreamOptions, Name, Block>]>
) => TemplateStream;

/** The ways to render the template of this name, for each language's typed template to take over. */
export interface TypedRenders<Name> {
  readonly render: PageRender<Name, false, string>;
  readonly generate: PageRender<Name, false, Generator<string, void, undefined>>;
  readonly renderAsync: PageRender<Name, true, Promise<string>>;
  readonly generateAsync: PageRender<Name, true, AsyncGenerator<string, void, undefined>>;
  readonly renderBlock: BlockRender<Name, false, string>;
  readonly generateBlock: BlockRender<Name, false, Generator<string, void, undefined>>;
  readonly renderBlockAsync: BlockRender<Name, true, Promise<string>>;
  readonly generateBlockAsync: BlockRender<Name, true, AsyncGenerator<string, void, undefined>>;
  readonly stream: StreamRender<Name>;
}
