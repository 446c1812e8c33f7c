// Firefox, driven by WebDriver BiDi.

import puppeteer from "puppeteer-core";
import { type Browser, findProgram, WINDOW } from "./browser.ts";

/** The site is at a numeric address, so with no name lookups Firefox can reach nothing else. */
const NO_BACKGROUND_NETWORK = {
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "network.proxy.type": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "dom.push.connection.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "browser.region.update.enabled": false,
};

export async function launchFirefox(): Promise<Browser> {
  const names = process.env.FIREFOX ? [process.env.FIREFOX] : ["firefox-esr", "firefox"];
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: findProgram(names, "Install Firefox (Debian: firefox-esr), or name it in FIREFOX."),
    extraPrefsFirefox: NO_BACKGROUND_NETWORK,
    defaultViewport: WINDOW,
    timeout: 90_000,
  });
  const page = await browser.newPage();
  return {
    visit: async (address) => void (await page.goto(address)),
    evaluate: (expression) => page.evaluate(expression),
    click: (selector) => page.click(selector),
    type: (text) => page.keyboard.type(text),
    close: () => browser.close(),
  };
}
