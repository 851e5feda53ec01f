// Packs files into a zip, as PKWARE's APPNOTE.TXT lays it out. The browser does the compressing.

const [GZIP_HEADER, GZIP_TRAILER] = [10, 8];
const [VERSION, UTF8_NAMES, DEFLATE, FIRST_DAY] = [20, 0x800, 8, 0x21];

/** Little-endian fields, each a pair of its size in bytes and its value. */
const bytesOf = (fields) =>
  Uint8Array.from(
    fields.flatMap(([size, value]) => Array.from({ length: size }, (_, i) => (value >>> (8 * i)) & 0xff)),
  );

/** A gzip stream holds what a zip's entry needs: the deflated bytes, and then their CRC-32. */
async function deflated(file) {
  const gzip = await new Response(file.stream().pipeThrough(new CompressionStream('gzip'))).blob();
  const trailer = new DataView(await gzip.slice(-GZIP_TRAILER).arrayBuffer());
  return { data: gzip.slice(GZIP_HEADER, -GZIP_TRAILER), crc: trailer.getUint32(0, true) };
}

/** Takes pairs of a path and a file. It gives null as soon as the zip would be over `maxBytes`. */
export async function zipOf(entries, maxBytes, onProgress) {
  const [body, directory] = [[], []];
  let offset = 0;
  for (const [i, [path, file]] of entries.entries()) {
    const name = new TextEncoder().encode(path);
    const { data, crc } = await deflated(file);
    const common = [
      [2, VERSION],
      [2, UTF8_NAMES],
      [2, DEFLATE],
      [2, 0],
      [2, FIRST_DAY],
      [4, crc],
      [4, data.size],
      [4, file.size],
      [2, name.length],
      [2, 0],
    ];
    const header = bytesOf([[4, 0x04034b50], ...common]);
    body.push(header, name, data);
    directory.push(
      bytesOf([[4, 0x02014b50], [2, VERSION], ...common, [2, 0], [2, 0], [2, 0], [4, 0], [4, offset]]),
      name,
    );
    offset += header.length + name.length + data.size;
    if (offset > maxBytes || i >= 0xffff) return null;
    onProgress((i + 1) / entries.length);
  }
  const size = directory.reduce((sum, part) => sum + part.length, 0);
  const end = bytesOf([
    [4, 0x06054b50],
    [2, 0],
    [2, 0],
    [2, entries.length],
    [2, entries.length],
    [4, size],
    [4, offset],
    [2, 0],
  ]);
  return offset + size + end.length > maxBytes ? null : new Blob([...body, ...directory, end]);
}
