import type { BaseLoader } from "../../engine/loaders/base.ts";
import { ChoiceLoader } from "../../engine/loaders/choice-loader.ts";

type Splitter = (loader: BaseLoader) => BaseLoader[];

let split: Splitter = (loader) => [loader];

/** Node's entry knows how to split a loader of several folders. */
export function offerSplitter(splitter: Splitter): void {
  split = splitter;
}

/** The loaders that one asks in turn, so that a template which an earlier one hides can still be reached. */
export function layersOf(loader: BaseLoader): BaseLoader[] {
  return loader instanceof ChoiceLoader ? loader.loaders.flatMap(layersOf) : split(loader);
}
