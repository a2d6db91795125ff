// The example in real Chromium. Every profile is watched for tokens until its test ends.

import assert from "node:assert/strict";
import { createServer } from "node:http";
import { after, afterEach, before, describe, test } from "node:test";
import { listen } from "../services/service.js";
import {
  button,
  callApi,
  enterPassword,
  latestAnswer,
  launchBrowser,
  newProfile,
  signIn,
  signOut,
} from "./support/browser.js";
import { watchForLeaks } from "./support/leaks.js";
import { ADMIN, USER } from "./support/provider.js";
import { startStack } from "./support/stack.js";
import { Visitor } from "./support/visitor.js";

/** Starts a stack and a browser for the enclosing suite. */
function useStack(stackOptions, browserOptions) {
  let browser;
  const suite = {
    profiles: [],
    async open(profileOptions) {
      const { provider, log } = suite.stack;
      const context = await newProfile(browser, profileOptions);
      const watcher = await watchForLeaks(context, {
        tokens: () => provider.tokens,
        log,
        hintEndpoints: [`${provider.url}/session/end`],
      });
      const page = await context.newPage();
      const problems = [];
      page.on("pageerror", (error) => problems.push(error.message));
      page.on(
        "console",
        (message) =>
          /Content.Security.Policy/.test(message.text()) && problems.push(message.text()),
      );
      const cookie = async (name) => (await context.cookies()).find((c) => c.name === name);
      const profile = { context, page, watcher, problems, cookie };
      suite.profiles.push(profile);
      return profile;
    },
  };
  before(async () => {
    suite.stack = await startStack(stackOptions);
    browser = await launchBrowser(browserOptions);
  });
  after(() => Promise.all([browser?.close(), suite.stack?.stop()]));
  afterEach(async () => {
    suite.stack.provider.reset();
    const profiles = suite.profiles.splice(0);
    try {
      for (const { watcher, problems } of profiles) {
        await watcher.assertNone();
        assert.deepEqual(problems, []);
      }
    } finally {
      for (const { context } of profiles) await context.close();
    }
  });
  return suite;
}

function testTheMainPaths(suite, { cookieName, secure }) {
  test("a user signs in, calls the API, is refreshed and signs out, and no token shows", async () => {
    const { stack } = suite;
    const { provider } = stack;
    const { context, page, watcher, cookie } = await suite.open();
    const bearer = () => stack.api.requests.at(-1).headers.authorization;

    provider.behaviour.tokenLifetime = 2;
    await signIn(page, stack.url);
    await watcher.inspect();
    const session = await cookie(cookieName);
    const csrf = await cookie("XSRF-TOKEN");
    const attributes = ({ httpOnly, secure, sameSite, path }) => ({
      httpOnly,
      secure,
      sameSite,
      path,
    });
    assert.deepEqual(attributes(session), { httpOnly: true, secure, sameSite: "Lax", path: "/" });
    assert.deepEqual(attributes(csrf), { httpOnly: false, secure, sameSite: "Strict", path: "/" });
    assert.equal(await page.evaluate(() => document.cookie), `XSRF-TOKEN=${csrf.value}`);

    await provider.tokenExpiry();
    const { status, body } = await callApi(page, "GET /api/user");
    assert.deepEqual([status, body.sub, body.cookies_received], [200, USER.claims.sub, false]);
    assert.deepEqual(
      provider.refreshes().map(({ status }) => status),
      [200],
    );
    assert.equal(bearer(), `Bearer ${provider.latest("access_token")}`);
    assert.notEqual((await cookie(cookieName)).value, session.value);
    assert.notEqual((await cookie("XSRF-TOKEN")).value, csrf.value);

    assert.deepEqual((await callApi(page, "POST /api/user/echo")).body.received, {
      item: "wool coat",
    });
    await watcher.inspect();

    const last = await cookie(cookieName);
    await signOut(page);
    assert.equal(page.url(), `${stack.url}/`);
    assert.deepEqual(
      [await cookie(cookieName), await cookie("XSRF-TOKEN")],
      [undefined, undefined],
    );
    assert.ok(
      provider.requests.some(({ path, status }) => path === "/token/revocation" && status === 200),
    );
    await watcher.inspect();

    await context.addCookies([last]);
    assert.equal(await page.evaluate(async () => (await fetch("/api/user")).status), 401);
    await button(page, "Sign in").click();
    await page.getByLabel("Password").waitFor(); // the provider's session has ended too
  });

  test("a sign-out at the provider ends that session by back channel, and no other", async () => {
    const { stack } = suite;
    const [here, elsewhere] = [await suite.open(), await suite.open()];
    await signIn(here.page, stack.url);
    await signIn(elsewhere.page, stack.url);

    const tab = await here.context.newPage();
    await tab.goto(`${stack.provider.url}/session/end`);
    await button(tab, "Sign out").click();
    await tab.getByRole("heading", { name: "Signed out" }).waitFor();

    await here.page.getByRole("button", { name: "GET /api/user" }).click();
    await here.page.getByText("Your session has ended.").waitFor();
    assert.equal((await callApi(elsewhere.page, "GET /api/user")).status, 200);
  });
}

describe("in Chromium over HTTPS", () => {
  const suite = useStack({ https: true }, { whole: true });
  testTheMainPaths(suite, { cookieName: "__Host-sid", secure: true });

  test("the session is not read from a cookie without the __Host- prefix", async () => {
    const { context, page, cookie } = await suite.open();
    await signIn(page, suite.stack.url);
    const session = await cookie("__Host-sid");
    await context.clearCookies({ name: "__Host-sid" });
    await context.addCookies([{ ...session, name: "sid" }]);
    assert.equal(await page.evaluate(async () => (await fetch("/auth/me")).status), 401);
  });
});

describe("in Chromium over HTTP", () => {
  const suite = useStack();
  testTheMainPaths(suite, { cookieName: "sid", secure: false });

  test("the watcher finds a real token that is planted in the demo page", async () => {
    const { page, watcher } = await suite.open();
    await signIn(page, suite.stack.url);
    await page.evaluate(
      (token) => (localStorage.token = token),
      suite.stack.provider.latest("refresh_token"),
    );
    const [{ kind, place }] = await watcher.leaks();
    assert.deepEqual([kind, place], ["refresh_token", "storage"]);
    await suite.profiles.pop().context.close();
  });

  test("a user without the role is refused the admin route, on a page that fits a phone", async () => {
    const { page } = await suite.open({ viewport: { width: 320, height: 640 } });
    await signIn(page, suite.stack.url);
    const { status, body } = await callApi(page, "GET /api/admin");
    assert.deepEqual([status, body.code], [403, "missing_role"]);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  });

  test("an admin whose sign-in is old follows the step-up challenge", async () => {
    const { provider, url } = suite.stack;
    const { page } = await suite.open();
    provider.behaviour = { authAge: 600 };
    await signIn(page, url, ADMIN);
    const refusal = await callApi(page, "GET /api/admin");
    assert.deepEqual([refusal.status, refusal.body.code], [401, "step_up_required"]);

    provider.behaviour = { tokenLifetime: 2 };
    await button(page, "Confirm it’s you").click();
    await enterPassword(page, ADMIN);
    await page.waitForURL(`${url}/`);
    const { status, body } = await latestAnswer(page);
    assert.deepEqual([status, body.sub], [200, ADMIN.claims.sub]);

    // The two sessions share a grant at the provider, which replacing the first must not revoke.
    await provider.tokenExpiry();
    assert.equal((await callApi(page, "GET /api/user")).status, 200);
    await signOut(page);
  });

  test("a navigation to a route signs in, steps up and arrives where it was going", async () => {
    const { provider, url } = suite.stack;
    const { page } = await suite.open();
    provider.behaviour = { authAge: 600 };
    await page.goto(`${url}/api/user?from=link`);
    await enterPassword(page, ADMIN);
    await page.waitForURL(`${url}/api/user?from=link`);

    provider.reset();
    await page.goto(`${url}/api/admin`);
    await enterPassword(page, ADMIN);
    await page.getByText("Only an admin can read this.").waitFor();
  });

  test("a user lists their sessions, ends one, and ends all others", async () => {
    const { url } = suite.stack;
    const firefox = "Mozilla/5.0 (Windows NT 10.0; rv:140.0) Gecko/20100101 Firefox/140.0";
    const markup = "<img src=x> browser";
    const here = await suite.open();
    const rows = here.page.getByRole("region", { name: "Your sessions" }).getByRole("listitem");
    const visitor = (userAgent, account) => new Visitor(url, userAgent).signIn(account);
    const statuses = (...visitors) =>
      Promise.all(visitors.map(async (v) => (await v.get("/auth/me")).status));
    await (await visitor("an earlier one")).send("DELETE", "/auth/sessions");
    const others = [await visitor(firefox), await visitor(markup), await visitor(firefox, ADMIN)];

    await signIn(here.page, url);
    assert.equal(await rows.count(), 4);
    assert.equal(await rows.getByText(markup).count(), 1);

    await button(here.page, "End the session in Firefox on Windows").click();
    await rows.nth(3).waitFor({ state: "detached" });
    assert.deepEqual(await statuses(...others), [401, 200, 200]);

    await button(here.page, "End all others").click();
    await rows.nth(1).waitFor({ state: "detached" });
    assert.deepEqual(await statuses(...others), [401, 401, 200]);
    assert.equal((await callApi(here.page, "GET /api/user")).status, 200);
  });

  test("a form on another origin cannot post with the user's session", async (t) => {
    const { url, api } = suite.stack;
    const { context, page } = await suite.open();
    await signIn(page, url);
    const before = api.requests.length;
    // Another port of localhost is the same site, so the browser does send the cookie.
    const form = `<form method="post" action="${url}/api/user/echo"><button>Go</button></form>`;
    const other = await listen(
      createServer((_request, response) =>
        response.setHeader("Content-Type", "text/html").end(form),
      ),
      0,
    );
    t.after(other.close);
    const sibling = await context.newPage();
    await sibling.goto(other.url.replace("127.0.0.1", "localhost"));
    await button(sibling, "Go").click();
    await sibling.getByText("csrf_failed").waitFor();
    assert.equal(api.requests.length, before);
  });

  test("a cancelled sign-in ends on a readable page, whose link tries again", async () => {
    const { page } = await suite.open();
    await page.goto(suite.stack.url);
    await button(page, "Sign in").click();
    const callback = page.waitForResponse("**/auth/callback/**");
    await button(page, "Cancel").click();
    const response = await callback;
    assert.ok(response.status() >= 400 && response.status() < 500, `status ${response.status()}`);
    await page.getByRole("link", { name: /again/i }).click();
    await enterPassword(page, USER);
    await page.getByRole("heading", { name: USER.claims.name }).waitFor();
  });

  test("an outage is shown as one, and not as a sign-out", async (t) => {
    const { store, url } = suite.stack;
    const { page } = await suite.open();
    await signIn(page, url);
    await store.stop();
    t.after(store.start);
    const { status, body } = await callApi(page, "GET /api/user");
    assert.deepEqual([status, body.code], [503, "store_unavailable"]);
    await store.start();
    assert.equal((await callApi(page, "GET /api/user")).status, 200);
  });
});
