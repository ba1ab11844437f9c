import { FIRST_EXAMPLE } from "./examples.ts";
import { Session } from "./session/session.ts";
import { Store } from "./store.ts";
import { DataPane } from "./view/data-pane.ts";
import { byId } from "./view/dom.ts";
import { copy } from "./view/notice.ts";
import { OutputPane } from "./view/output-pane.ts";
import { Tabs } from "./view/tabs.ts";
import { TemplatesPane } from "./view/templates-pane.ts";
import { connectToolbar } from "./view/toolbar.ts";
import { WorkerClient } from "./worker-client.ts";
import "./styles/page.css";
import "./styles/controls.css";
import "./styles/editor.css";

const PANES = [
  ["templates", "Templates"],
  ["data", "Data"],
  ["output", "Result"],
] as const;
type Pane = (typeof PANES)[number][0];

const paneTabs = new Tabs<Pane>(byId("panes"), showPane);

/** A narrow screen shows one pane at a time. */
function showPane(pane: Pane): void {
  paneTabs.show(PANES, pane);
  document.body.dataset.pane = pane;
}

const store = new Store(FIRST_EXAMPLE);
const session = new Session(store);
const templates = new TemplatesPane(store, session, new WorkerClient());
const data = new DataPane(store);
new OutputPane(store, ({ file, line, column }) => {
  showPane(file === undefined ? "data" : "templates");
  if (file === undefined) data.moveTo(line, column);
  else templates.moveTo(file, line, column);
});
connectToolbar(store, session);

byId("share").onclick = async () => {
  const link = await session.link();
  if (link) await copy(link, "the link");
};

showPane("templates");
void session.arrive();
