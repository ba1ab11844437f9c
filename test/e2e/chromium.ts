import { chromium } from "playwright-core";
import { findBrowser } from "./browsers.ts";

/** For the browser that `CHROMIUM` names, or else the one on the path. */
export function chromiumOptions() {
  const executablePath = findBrowser("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]);
  const args = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
  return { executablePath, args };
}

export function launchChromium() {
  return chromium.launch(chromiumOptions());
}
