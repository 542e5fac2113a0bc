import { gunzipSync, strFromU8, strToU8 } from "fflate";

export type Bytes = Uint8Array<ArrayBuffer>;

/** Base64 in the alphabet that is safe in an address, without padding. */
export function toBase64(bytes: Uint8Array): string {
  return btoa(strFromU8(bytes, true)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Takes either alphabet. */
export function fromBase64(text: string): Bytes {
  return strToU8(atob(text.replaceAll("-", "+").replaceAll("_", "/")), true) as Bytes;
}

/** The bytes of a `?packed` import. */
export function unpack(packed: string): Bytes {
  return gunzipSync(fromBase64(packed)) as Bytes;
}

export function bytesOf(content: string | Uint8Array): Bytes {
  return (typeof content === "string" ? strToU8(content) : content) as Bytes;
}
