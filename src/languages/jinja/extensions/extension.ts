import type { BaseEnvironment } from "../../../core/engine/base-environment.ts";
import type { Span } from "../../../core/errors/source.ts";
import type { Policies } from "../policies.ts";
import type { Feature } from "../syntax/grammar.ts";
import type { Parser } from "../syntax/parser.ts";
import type { Token } from "../syntax/tokens.ts";
import type { Body, Call, Expression, ExtensionMember, Statement } from "../syntax/tree.ts";
import { type CallOptions, nodes } from "./nodes.ts";
import type { Passes } from "./passes.ts";

/** What the bundled extensions use of their environment. */
export interface ExtensionHost extends BaseEnvironment {
  readonly policies: Policies;
  extend(members: object): unknown;
}

/** A subclass of `Extension`, as the option `extensions` takes it. */
export type AnyExtensionClass = new (environment: never) => Extension<object>;

/** Adds tags, filters or globals to an environment, or rewrites its templates. Each environment has its own instance. */
export class Extension<Environment extends object = ExtensionHost> {
  /** The environment that this instance belongs to. */
  readonly environment: Environment;
  /** Tells the extension from the others of its environment. The class's name by default. */
  identifier: string = this.constructor.name;
  /** The names of the tags that `parse` is called for. */
  tags: Iterable<string> = [];
  /** Extensions with a lower number get to preprocess and filter first. */
  priority = 100;
  /** @internal */
  features: readonly Feature[] = [];
  /** @internal */
  declare readonly passes?: Passes;

  constructor(environment: Environment) {
    this.environment = environment;
  }

  /** Must change whenever the extension would parse the same source differently, so that stored code is not used for it. */
  fingerprint(): string {
    return "";
  }

  /** Parses one of `tags`. Starts at the tag's name, and stops before the closing delimiter of the last tag. */
  parse(parser: Parser): Statement | Body {
    return parser.fail(`the extension '${this.identifier}' has this tag but no 'parse' method`);
  }

  /** Rewrites a template's text before it is split into tokens. */
  preprocess(source: string, _name?: string, _filename?: string): string {
    return source;
  }

  /** Rewrites a template's tokens before they are parsed. May be a generator. */
  filterStream(tokens: readonly Token[]): Iterable<Token> {
    return tokens;
  }

  /** Called on the instance of an overlay, with that of the environment which it was made from. */
  inherit(_parent: this): void {}

  /** A node that reads a member of this extension when the template runs. */
  attr(name: string, { start, end }: Span = { start: 0, end: 0 }): ExtensionMember {
    return { type: "ExtensionMember", extension: this.identifier, name, start, end };
  }

  /** A node that calls a method of this extension when the template runs, as any application function is called. */
  callMethod(name: string, args: readonly Expression[] = [], options: CallOptions = {}): Call {
    return nodes.call(this.attr(name, options.span ?? args[0]), args, options);
  }
}
