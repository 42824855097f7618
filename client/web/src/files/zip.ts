// ZIP, as PKWARE's APPNOTE describes it, without its 64-bit extension.

const [DEFLATE, UTF8_NAMES, VERSION] = [8, 1 << 11, 20];

/** Little-endian numbers, each after its size in bytes. */
function packed(...fields: [2 | 4, number][]): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(fields.flatMap(([size, value]) => Array.from({ length: size }, (_, i) => value >>> (8 * i))));
}

export class Zip {
  readonly #entries: Blob[] = [];
  readonly #directory: Blob[] = [];
  #size = 0;

  async add(path: string, content: Blob): Promise<void> {
    // gzip holds all that is needed: ten bytes of header, the deflated data, its CRC-32, and its size.
    const gzip = await new Response(content.stream().pipeThrough(new CompressionStream("gzip"))).blob();
    const [data, crc, name, now] = [gzip.slice(10, -8), gzip.slice(-8, -4), new Blob([path]), new Date()];
    const time = (now.getHours() << 11) | (now.getMinutes() << 5) | (now.getSeconds() >> 1);
    const date = ((now.getFullYear() - 1980) << 9) | ((now.getMonth() + 1) << 5) | now.getDate();
    const header = [
      packed([2, VERSION], [2, UTF8_NAMES], [2, DEFLATE], [2, time], [2, date]),
      crc,
      packed([4, data.size], [4, content.size], [2, name.size], [2, 0]),
    ];
    const entry = new Blob(["PK\x03\x04", ...header, name, data]);
    const place = packed([2, 0], [2, 0], [2, 0], [4, 0], [4, this.#size]);
    this.#directory.push(new Blob(["PK\x01\x02", packed([2, VERSION]), ...header, place, name]));
    this.#entries.push(entry);
    this.#size += entry.size;
    if (Math.max(this.#size, content.size) >= 2 ** 32) throw new Error("The dump is over 4 GiB; use `farframe dump`.");
  }

  finish(): Blob {
    const [directory, count] = [new Blob(this.#directory), this.#directory.length];
    const end = packed([2, 0], [2, 0], [2, count], [2, count], [4, directory.size], [4, this.#size], [2, 0]);
    return new Blob([...this.#entries, directory, "PK\x05\x06", end], { type: "application/zip" });
  }
}
