import puppeteer from "puppeteer-core";
import { findBrowser } from "./browsers.ts";

/** Firefox asks no server of its own accord, and could not: it looks up no name, and uses no proxy. */
const OFFLINE = {
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "network.proxy.type": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "app.normandy.enabled": false,
  "browser.region.network.url": "",
  "browser.topsites.contile.enabled": false,
  "dom.push.connection.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
};

/** The browser that `FIREFOX` names, or else the one on the path. Playwright cannot drive Firefox ESR; Puppeteer can. */
export function launchFirefox() {
  return puppeteer.launch({
    browser: "firefox",
    executablePath: findBrowser("FIREFOX", ["firefox-esr", "firefox"]),
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" },
    extraPrefsFirefox: { ...OFFLINE, "dom.events.testing.asyncClipboard": true },
  });
}
