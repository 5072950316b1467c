import { expect, test } from "vitest";
import { decodeText } from "../../src/text/decode.js";
import { orThrow } from "../../stages/numerics/index.js";
import { errorOf } from "../support/results.js";

const TEXT = "name: café – 5 €\nk: 1\n";
const utf16 = (text) => Buffer.from(text, "utf16le");
const WINDOWS = Buffer.from("name: caf\xe9 \x96 5 \x80\nk: 1\n", "latin1");

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-8 with two marks", Buffer.from(`\ufeff\ufeff${TEXT}`)],
  ["UTF-16 LE with a mark", utf16(`\ufeff${TEXT}`)],
  ["UTF-16 BE with a mark", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16 LE", utf16(TEXT)],
  ["UTF-16 BE", utf16(TEXT).swap16()],
  ["Windows-1252", WINDOWS],
  ["Windows-1252 after a UTF-8 mark", Buffer.concat([Buffer.from("\ufeff"), WINDOWS])],
  ["UTF-8 with a byte of Windows-1252", Buffer.concat([Buffer.from("name: café "), WINDOWS.subarray(11)])],
  ["CR LF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["CR CR LF", Buffer.from(TEXT.replaceAll("\n", "\r\r\n"))],
  ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
  ["an end-of-file character and padding", Buffer.from(`${TEXT}\x1a\0\0\0`)],
])("%s gives the text", (_, bytes) => expect(orThrow(decodeText(bytes))).toBe(TEXT));

test("what is not text is refused with the cause", () => {
  expect(errorOf(decodeText(Buffer.from("PK\x03\x04\0\0 some archive"))).message).toMatch(/binary/);
  expect(errorOf(decodeText(Uint8Array.of(0xff, 0xfe, 0, 0, 0x61, 0, 0, 0))).message).toMatch(
    /UTF-32.*UTF-8/,
  );
});
