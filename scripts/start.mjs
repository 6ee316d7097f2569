// `npm start` runs an example, and `npm start -- ARGS` runs `maslov ARGS` in the folder where it was typed.
import "./setup.mjs";

if (process.argv.length > 2) process.chdir(process.env.INIT_CWD ?? ".");
else process.argv.push("run", "examples/reachability.elf");
await import("../dist/maslov.js");
