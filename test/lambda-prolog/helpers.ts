import { InputError, Theory } from "../../src/index.js";

/** The theory of `top.mod`. Each of `files` is given without its first line; a module's signature is empty unless given. */
export async function loaded(files) {
  const source = (file) => {
    const [name, extension] = file.split(".");
    const body = files[file] ?? (extension === "sig" && `${name}.mod` in files ? "" : undefined);
    return body === undefined
      ? "no such file"
      : { file, text: `${extension === "sig" ? "sig" : "module"} ${name}.\n${body}` };
  };
  const theory = new Theory();
  const { warnings } = await theory.load(source("top.mod"), { includer: source });
  return Object.assign(theory, { warnings });
}

export const module = (sig, mod = "") => loaded({ "top.sig": sig, "top.mod": mod });

export async function run(theory, goal, options = {}) {
  let output = "";
  const result = await theory.query(goal, { timeout: 30, onOutput: (text) => (output += text), ...options }).result();
  const answers = Array.from(result.answers(), (answer) => [answer, ...answer.constraints].join(" if "));
  return { ...result, answers, output };
}

export const answers = async (theory, goal, options) => (await run(theory, goal, options)).answers;

/** The errors of something that must fail, as `file:line:column: message`. */
export async function errors(work) {
  try {
    await work();
  } catch (error) {
    if (error instanceof InputError) return error.message.split("\n");
    throw error;
  }
  return [];
}
