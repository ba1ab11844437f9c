import { Extension } from "../../extensions/extension.ts";

/** What the name `components` stands for outside Node. If it were the extension, every bundle would hold that. */
export class COMPONENTS extends Extension {
  override identifier = refuse();
}

function refuse(): string {
  throw new TypeError(
    'outside Node, import { ComponentsExtension } from "jingu/web" and list it in place of "components"',
  );
}
