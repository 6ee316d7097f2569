// The protocol's library buffers whatever it is sent, and waits for ever after a header that it cannot read.
import { Transform } from "node:stream";
import { MAX_FILE_SIZE } from "../formats/decode.js";

const MAX_HEADER = 8192;
const END_OF_HEADER = "\r\n\r\n";

/** Passes messages on unchanged, and fails at the first that is malformed or too large, before its body is held. */
export function guardedFrames(): Transform {
  let header = "";
  /** The bytes of the present body that are still to come. */
  let owed = 0;
  const follow = (chunk: Buffer): Error | undefined => {
    for (let at = 0; at < chunk.length; ) {
      const skipped = Math.min(owed, chunk.length - at);
      owed -= skipped;
      at += skipped;
      while (at < chunk.length && !header.endsWith(END_OF_HEADER)) {
        header += String.fromCharCode(chunk[at++]);
        if (header.length > MAX_HEADER) return new Error(`a message's header is over the limit of ${MAX_HEADER} bytes`);
      }
      if (!header.endsWith(END_OF_HEADER)) break;
      const fields = header.split("\r\n").slice(0, -2);
      if (!fields.every((field) => field.includes(":"))) return new Error("a line of a message's header has no colon");
      const lengths = fields.flatMap((field) => /^content-length:(.*)/is.exec(field)?.[1].trim() ?? []);
      if (lengths.length !== 1 || !/^\d+$/.test(lengths[0]))
        return new Error("a message's header must give one Content-Length, in bytes");
      [header, owed] = ["", Number(lengths[0])];
      if (owed > MAX_FILE_SIZE) return new Error(`a message is over the limit of ${MAX_FILE_SIZE / 2 ** 20} MB`);
    }
    return undefined;
  };
  return new Transform({ transform: (chunk: Buffer, _encoding, done) => done(follow(chunk), chunk) });
}
