import { Extension } from "../extension.ts";

/** What the names of the large extensions stand for outside Node, where every bundle holds whatever a name leads to. */

export { I18nExtension as I18N } from "../i18n/extension.ts";

export class COMPONENTS extends Extension {
  override identifier = refuse();
}

function refuse(): string {
  throw new TypeError(
    'outside Node, import { ComponentsExtension } from "jingu/web" and list it in place of "components"',
  );
}
