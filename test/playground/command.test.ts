import { expect, onTestFinished, test } from "vitest";
import { maslov } from "../cli/maslov.js";
import { serve } from "./serve.js";

test("it serves the page's files and no others on loopback, until Ctrl-C", async () => {
  const { url, stop } = await serve();
  onTestFinished(stop);
  expect(new URL(url).hostname).toBe("127.0.0.1");
  const page = await fetch(`${url}?from=a-link`);
  expect(page.headers.get("content-type")).toBe("text/html; charset=utf-8");
  expect(await page.text()).toContain("<title>maslov playground</title>");
  expect(await (await fetch(`${url}licences.txt`)).text()).toContain("@codemirror/view");
  for (const path of ["cli.js", "..%2fcli.js", "%"]) expect((await fetch(url + path)).status).toBe(404);
  expect((await fetch(url, { method: "POST" })).status).toBe(405);

  const clash = maslov(["playground", "--port", new URL(url).port]);
  expect(clash.status).toBe(2);
  expect(clash.stderr).toContain("it is in use");
  expect(await stop()).toMatchObject({ status: 130, stderr: "" });
});

test("without --port, a second playground finds a port of its own", async () => {
  const first = await serve([]);
  onTestFinished(first.stop);
  const second = await serve([]);
  onTestFinished(second.stop);
  expect(second.url).not.toBe(first.url);
  expect((await fetch(second.url)).status).toBe(200);
});

test.each(["70000", "http"])("--port %s is refused", (port) => {
  const { status, stderr } = maslov(["playground", "--port", port]);
  expect(status).toBe(2);
  expect(stderr).toContain("--port");
});
