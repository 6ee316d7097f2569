import { existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { NAT } from "../cli/maslov.js";
import { serve } from "./serve.js";

const executablePath =
  process.env.MASLOV_CHROMIUM ??
  ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
if (!executablePath) {
  process.stderr.write("Skipping the playground's browser tests: no chromium on PATH, and no MASLOV_CHROMIUM.\n");
}

describe.skipIf(!executablePath)("the playground in Chromium", () => {
  let server: Awaited<ReturnType<typeof serve>>;
  let browser: Browser;
  let page: Page;
  /** Uncaught errors, refusals by the page's policy, and requests to anywhere but the server. */
  const faults = [];

  async function open(url) {
    const opened = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    opened.setDefaultTimeout(60_000);
    opened.on("pageerror", (error) => faults.push(error.message));
    opened.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    opened.on("request", (request) => request.url().startsWith(server.url) || faults.push(request.url()));
    await opened.goto(url);
    return opened;
  }

  const texts = (selector) => page.locator(selector).allTextContents();
  const sees = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  const tab = (name) => page.getByRole("tab", { name }).click();

  async function type(text, goal = "") {
    await page.getByRole("textbox", { name: "Signature" }).click();
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(text);
    if (await page.isVisible("#replacing")) await press("Replace my draft");
    await page.fill("#goal", goal);
  }

  async function run(text, goal) {
    await type(text, goal);
    await press("Run");
    await sees("#status", /Done|Failed/);
  }

  async function example(name) {
    await page.selectOption("#examples", name);
    await sees("#status", /Done|Failed/);
  }

  beforeAll(async () => {
    server = await serve();
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    page = await open(server.url);
  }, 120_000);
  afterEach(async () => {
    await tab("Answers");
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await server?.stop();
  }, 60_000);

  test("it opens on an example, answered", async () => {
    await sees("#status", "Done");
    expect(await texts("#queries .verdict")).toEqual(["proved", "proved", "refuted"]);
    await sees(".answers", "Y = d");
    expect(await texts(".cm-content .keyword")).toContain("%querytabled");
  });

  test("it proves a goal, and folds and exports the proof, by keyboard", async () => {
    await example("reachability");
    await page.fill("#goal", "path a c");
    await page.keyboard.press("Enter");
    await sees(".proof", "path a c");
    expect(await texts("#queries .verdict")).toEqual(["proved"]);
    expect(await texts(".proof .rule")).toEqual(["path/step", "path/edge", "ab", "bc"]);
    await page.locator(".proof summary").nth(1).press("Enter");
    expect(await texts(".proof .rule:visible")).toEqual(["path/step", "path/edge", "bc"]);
    await page.getByLabel("Proof format").selectOption("term");
    await sees(".proof pre", "path/step bc (path/edge ab)");
    const [download] = await Promise.all([page.waitForEvent("download"), page.locator("#panel button").click()]);
    expect(readFileSync(await download.path(), "utf8")).toBe("path/step bc (path/edge ab)");
  });

  test("it shows the rules, the rounds and the engines", async () => {
    await run("p : type. q : type. base : p. step : q <- p.", "q");
    await page.getByRole("tab", { name: "Answers" }).press("ArrowRight");
    await page.getByLabel("Stage").selectOption("derived");
    await sees("#panel pre", "step : q <- p.");
    await tab("Rounds");
    await sees(".chart", "facts 2");
    await tab("Engines");
    await sees("#panel", "The engines agree.");
    expect(await texts("#panel td .verdict")).toEqual(Array(8).fill("proved"));
  });

  test("it marks an error as it is typed, and until it is mended", async () => {
    await type("nat : type.\n𝕫 : natt.");
    await sees("#problems", "undeclared identifier natt");
    expect(await texts(".cm-lintRange-error")).toEqual(["natt"]);
    await page.keyboard.press("Control+Enter");
    await sees("#status", "Failed");
    await page.locator("#messages").getByRole("button", { name: "signature:2:5" }).click();
    for (const key of ["ArrowRight", "ArrowRight", "Delete"]) await page.keyboard.press(key);
    await page.locator("#problems .problem").waitFor({ state: "detached" });
    expect(await texts(".cm-lintRange-error")).toEqual([]);
    await run(NAT, "n zero");
    await sees("#messages", "goal:1:3");
    await run(NAT, "n z");
  });

  test("it stops an endless search, keeps its answers, and runs again", async () => {
    await type(NAT, "n N");
    await page.getByText("Options", { exact: true }).click();
    for (const limit of ["Time limit", "Fact limit", "Depth limit"]) await page.getByLabel(limit).fill("");
    await press("Run");
    await sees("#queries .tally", /\d s, .* answers/);
    await press("Stop");
    await sees("#status", "Stopped");
    await sees("#panel", "Stopped: interrupted");
    await sees(".answers", "N = s (s z)");
    const listed = await page.locator(".answers .choice").count();
    await press("Show more");
    await page.locator(".answers .choice").nth(listed).waitFor();

    await page.getByLabel("Fact limit").fill("100");
    await press("Run");
    await sees("#panel", "the limit of 100 on facts is reached");
    await sees(".growth", "The facts of n keep growing");
    await example("reachability");
  });

  test("an identifier like <img/src=x> stays text", async () => {
    const name = "<img/src=x>";
    await run(`t : type. ${name} : t. p : t -> type. ${name}! : p ${name}. %querytabled * * p X.`, `p ${name}?`);
    const shows = async (selector) => {
      await sees(selector, name);
      expect(await page.locator("main img").count()).toBe(0);
    };
    for (const place of ["#messages", ".answers", ".proof", ".cm-content"]) await shows(place);
    await page.getByLabel("Proof format").selectOption("term");
    await shows(".proof pre");
    await tab("Rules");
    await shows("#panel pre");
    await run(`${name} : type. q : type. ${name}! : ${name} <- q.`, name);
    await tab("Answers");
    await press("Why not?");
    await shows(".why-not");
    await run(`${name} : type. ${name}! : ${name}.`, name);
    await tab("Profile");
    await shows(".profile");
    await run(`${name} : type. c : ${name}?. `);
    await page.locator(".cm-lintRange-error").hover();
    for (const place of ["#problems", ".cm-tooltip"]) await shows(place);
    await run(`${name} : type.`, name);
    await shows("#queries");
  });

  test("a proof whose tree is astronomically large unfolds a part at a time", async () => {
    const number = `${"(s ".repeat(60)}z${")".repeat(60)}`;
    await run(
      "nat : type. z : nat. s : nat -> nat. t : nat -> type. t/z : t z. t/s : t (s N) <- t N <- t N.",
      `t ${number}`,
    );
    await sees(".proof", "t/s");
    const shown = await page.locator(".proof .step").count();
    expect(shown).toBeLessThan(100);
    await page.locator(".proof details:not([open]) summary").first().click();
    await page.locator(".proof .step").nth(shown).waitFor();
  });

  test("it leads from an endless search to the rule, and charts the work", async () => {
    await type(`${NAT}up : nat -> type. up/z : up z.\nup/s : up N <- up (s N).\n%query * * up (s z).`);
    await press("Run");
    await sees("#panel", "it looks endless");
    expect(await texts(".growth pre > div")).toEqual(["up (s (s z))", "up (s (s (s z)))", "up (s (s (s (s z))))"]);
    await page.locator(".growth").getByRole("button", { name: "line 3" }).click();
    await sees(".cm-lineNumbers .cm-activeLineGutter", "3");
    await tab("Profile");
    await sees(".profile", "up/s");
    const bar = (name) => page.locator(".profile tr", { hasText: name }).locator(".share span").boundingBox();
    expect((await bar("up/s")).width).toBeGreaterThan(50);
    await run(NAT, "n z");
    await tab("Termination");
    await sees("#panel", "is certain to end");
  });

  test("it explains a refutation, and says what it did not check", async () => {
    await run(
      `${NAT}%worlds () (n _).\nlt : nat -> nat -> type. lt/s : lt (s M) (s N) <- lt M N.`,
      "lt (s Less) (s z)",
    );
    for (const place of ["#messages", "#problems"]) await sees(place, "1 directive read but not checked: %worlds");
    await press("Why not?");
    await sees(".why-not", "lt/s needs lt Less z");
  });

  test("it asks before the edit of an example replaces the draft", async () => {
    const edit = async () => {
      await example("subtyping");
      await page.getByRole("textbox", { name: "Signature" }).press("%");
      await sees("#replacing", "Replace it?");
    };
    const draft = () => page.evaluate(() => JSON.parse(localStorage["maslov.draft"]).text);
    await run("mine : type.");
    await edit();
    await press("Run");
    expect(await draft()).toBe("mine : type.");
    await press("Back to my draft");
    await sees(".cm-content", "mine : type.");
    await edit();
    await press("Replace my draft");
    expect(await draft()).toContain("sub/trans");
    expect(await page.isVisible("#replacing")).toBe(false);
  });

  test("its help on syntax is a signature that runs", async () => {
    const [help] = await Promise.all([page.waitForEvent("popup"), page.getByRole("link", { name: "Syntax" }).click()]);
    await help.waitForLoadState();
    const text = (await help.locator("pre").allTextContents()).join("\n");
    await help.close();
    await run(text);
    expect(await texts("#queries .verdict")).toEqual(["proved", "proved", "proved"]);
    expect(await texts("#messages > *")).toEqual([]);
  });

  test("a draft outlives a reload, and a link carries it to another browser profile", async () => {
    await run("größe : type. λ : größe.", "größe");
    await page.reload();
    await sees(".cm-content", "größe");
    await press("Share");
    await sees("#notice", /link/i);
    const other = await open(page.url());
    await other.locator(".cm-content", { hasText: "λ : größe." }).waitFor();
    await other.getByRole("button", { name: "Run" }).click();
    await other.locator(".proof .rule", { hasText: "λ" }).waitFor();
    await other.goto(page.url().slice(0, -9));
    await other.getByText("This link is damaged").waitFor();
    await other.close();
    await press("Run");
  });

  test("every example runs, and fits a narrow window", async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    for (const file of readdirSync("examples").filter((name) => name.endsWith(".elf"))) {
      await example(file.slice(0, -".elf".length));
      expect(await texts("#status"), file).toEqual(["Done"]);
      expect(await texts("#queries .verdict"), file).toContain("proved");
      expect(await page.evaluate(() => document.documentElement.scrollWidth), file).toBe(360);
    }
  });
});
