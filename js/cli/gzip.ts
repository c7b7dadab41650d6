// Reading and writing files that are compressed with gzip.

import { open } from 'node:fs/promises';
import { gunzipSync, type Zlib } from 'node:zlib';
import { RecensionError } from 'recension';

/** The default of `limits.documentBytes`. */
export const MAX_DOCUMENT_BYTES = 2 ** 28;

const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** `bytes`, decompressed if they are gzip. That stops as soon as the result is over `limit`. */
export function decompressed(bytes: Uint8Array, name: string, limit: number): Uint8Array {
  if (!isGzip(bytes)) return bytes;
  let result: { buffer: Uint8Array; engine: Zlib };
  try {
    // Node's types do not know that `info` changes the result.
    result = gunzipSync(bytes, { maxOutputLength: limit, chunkSize: 2 ** 20, info: true }) as unknown as typeof result;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') {
      throw new RecensionError('limit', `${name} is larger than ${limit} bytes once decompressed; split it`);
    }
    throw damaged(name, code === 'Z_BUF_ERROR' ? 'is truncated' : `is damaged (${message})`);
  }
  // zlib passes over whatever follows a zero after the compressed data, which could be statements.
  if (bytes.subarray(result.engine.bytesWritten).some(Boolean)) throw damaged(name, 'has other data after its end');
  return result.buffer;
}

/** Whether the regular file at `path` is to be written as gzip: if it is that now or, with no content, is named so. */
export async function wantsGzip(path: string, size = 0): Promise<boolean> {
  if (size === 0) return /\.gz$/i.test(path);
  const file = await open(path);
  try {
    return isGzip((await file.read(new Uint8Array(2), 0, 2, 0)).buffer);
  } finally {
    await file.close();
  }
}

function damaged(name: string, fault: string): RecensionError {
  return new RecensionError('syntax', `cannot read ${name}: its gzip data ${fault}; download or compress it again`);
}
